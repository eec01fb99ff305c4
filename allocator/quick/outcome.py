"""The split for a form, and a receipt by which the very same one is kept."""

from dataclasses import asdict, dataclass
from functools import cached_property

from django.core import signing

from allocator.explanation.explain import Explanation, explain
from allocator.problem import Problem
from allocator.quick.forms import QuickForm
from allocator.split import Origin, Split
from allocator.splitting import SplitError, judge, split_problem


@dataclass(frozen=True)
class Outcome:
    """A split or an error. It has neither while the form is incomplete."""

    split: Split | None = None
    error: str = ""

    @cached_property
    def explanation(self) -> Explanation | None:
        return explain(self.split, open_marks=True) if self.split else None

    @property
    def receipt(self) -> str:
        """Return the signed owners and origin, by which the very same split can be kept.

        A search that runs out of time need not end in the same place twice.
        """
        if self.split is None:
            return ""
        origin = self.split.origin
        signer = _signer(self.split.problem, origin.method, origin.seed)
        return signer.sign_object([self.split.owners, asdict(origin)], compress=True)


def outcome_of(form: QuickForm) -> Outcome:
    if not form.complete:
        return Outcome()
    problem = form.grid.problem()
    method, seed = form.cleaned_data["method"], form.cleaned_data["seed"]
    try:
        owners, origin = _signer(problem, method, seed).unsign_object(form.data.get("receipt", ""))
    except signing.BadSignature:
        pass
    else:
        return Outcome(judge(problem, owners, Origin(**origin)))
    try:
        return Outcome(split_problem(problem, method=method, seed=seed))
    except SplitError as error:
        return Outcome(error=str(error))


def _signer(problem: Problem, method: str, seed: int) -> signing.Signer:
    """Return a signer whose receipts are void once anything that the split came from changes."""
    return signing.Signer(salt=f"quick.receipt {problem!a} {method} {seed}")
