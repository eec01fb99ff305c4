import pytest

from allocator.sheets import describe_frequency, parse_frequency, split_typed_chore
from allocator.sheets.words.lexicon import fold
from allocator.sheets.words.typed import read_typed

SPELLINGS = {
    "daily": "täglich|taeglich|jeden Tag|1x am Tag|jeden Abend|tous les jours|chaque jour"
    "|quotidienne"
    "|todos los días|diariamente|cada día|elke dag|dagelijks|iedere avond",
    "twice a day": "morgens und abends|2x täglich|matin et soir|dos veces al día|2 keer per dag",
    "every 2 days": "jeden zweiten Tag|jeden 2. Tag|un jour sur deux|cada dos días|om de dag",
    "weekly": "wöchentlich|woechentlich|einmal die Woche|1 mal pro Woche|une fois par semaine|hebdo"
    "|una vez a la semana|semanal|wekelijks|eens per week|1x per week",
    "3 times a week": "dreimal wöchentlich|3-mal pro Woche|3 fois/semaine|tres veces por semana"
    "|drie keer per week|3x in de week",
    "fortnightly": "alle 2 Wochen|14-tägig|zweiwöchentlich|toutes les deux semaines"
    "|tous les 15 jours"
    "|quincenal|cada 2 semanas|om de week|om de 2 weken",
    "monthly": "einmal im Monat|tous les mois|una vez al mes|elke maand",
    "every 3 months": "vierteljährlich|trimestriel|cada tres meses|per kwartaal",
    "every 6 months": "halbjährlich|semestriel|cada 6 meses|halfjaarlijks",
    "yearly": "jährlich|jedes Frühjahr|im März|une fois par an|cada año|en marzo|jaarlijks",
    "one-off": "einmalig|une seule fois|una vez|eenmalig",
    "Tue": "dienstags|am Dienstag|le mardi|tous les mardis|los martes|op dinsdag",
    "Mon, Thu": "Mo, Do|Montag und Donnerstag|lundi et jeudi|lunes y jueves|ma en do",
    "Mon, Tue, Wed, Thu, Fri": "werktags|Montag bis Freitag|du lundi au vendredi"
    "|de lunes a viernes|ma t/m vr"
    "|täglich außer Wochenende",
    "monthly on the 15th": "am 15. jedes Monats|le 15 du mois|el 15 de cada mes"
    "|de 15e van de maand",
    "monthly on the 1st Monday": "jeden ersten Montag im Monat|le premier lundi du mois"
    "|el primer lunes de cada mes|eerste maandag van de maand",
}


@pytest.mark.parametrize("meaning", SPELLINGS)
def test_a_frequency_is_read_in_each_language_with_or_without_accents(meaning):
    texts = [form for text in SPELLINGS[meaning].split("|") for form in (text, fold(text).upper())]
    found = {text: (often := parse_frequency(text)) and describe_frequency(often) for text in texts}
    assert found == dict.fromkeys(texts, meaning)


@pytest.mark.parametrize(
    "line",
    ["Call Sam", "Things to do", "Pay Dom", "Ring Di", "Cook with May", "Buy a Mars"],
)
def test_short_words_of_other_languages_stay_part_of_a_name(line):
    assert split_typed_chore(line) == (line, None)


@pytest.mark.parametrize(
    ("line", "name"),
    [("Bring the bins in daily", "Bring the bins in"), ("Vitamin A daily", "Vitamin A")],
)
def test_a_joiner_stays_with_the_name_that_it_ends(line, name):
    assert split_typed_chore(line)[0] == name


@pytest.mark.parametrize(
    "line",
    [
        "Mow (eine halbe Stunde, 2 Personen, April bis Oktober)",
        "Mow (30 mn, à deux, d’avril à octobre)",
        "Mow (media hora, 2 personas, de abril a octubre)",
        "Mow (30 minuten, 2 personen, april t/m oktober)",
    ],
)
def test_times_and_details(line):
    typed = read_typed(line)
    assert (typed.name, typed.minutes, typed.details.people) == ("Mow", 30, 2)
    assert typed.details.season == (4, 10)
