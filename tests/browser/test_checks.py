from tests.browser.checks import violations


def test_axe_finds_a_fault_and_sees_it_mended(visitor):
    page = visitor()
    page.goto("/")
    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    assert violations(page) == ["button-name: <button></button>"]
    page.evaluate("document.querySelector('main > button:last-child').remove()")
    assert violations(page) == []
