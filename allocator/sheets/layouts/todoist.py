"""Todoist's export, in which sections and notes are rows too, as a plain table of chores."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from allocator.sheets.grid import Row

_HEADINGS = ("Chore", "Frequency", "Notes", "Minutes")


@dataclass
class _Task:
    line: int
    name: str
    date: str
    minutes: str
    notes: list[str] = field(default_factory=list)
    # The heading that comes just before it.
    section: Row | None = None


def is_export(rows: Sequence[Row]) -> bool:
    return rows[0].cells[:2] == ("TYPE", "CONTENT")


def as_chores(rows: Sequence[Row]) -> list[Row]:
    table = [Row.of(rows[0].line, _HEADINGS)]
    for task in _read_tasks(rows):
        if task.section:
            table.append(task.section)
        notes = "\n".join(filter(None, task.notes))
        table.append(Row.of(task.line, (task.name, task.date, notes, task.minutes)))
    return table


def _read_tasks(rows: Sequence[Row]) -> list[_Task]:
    """Return the tasks. A note belongs to the task above it, as does a sub-task with no date."""
    tasks: list[_Task] = []
    section = None
    for row in rows[1:]:
        cell = {name: row.at(column) for column, name in enumerate(rows[0].cells)}
        kind, text, date = cell["TYPE"].lower(), cell["CONTENT"], cell.get("DATE", "")
        is_step = kind == "task" and cell.get("INDENT", "") not in ("", "1") and not date
        if kind == "section":
            section = Row.of(row.line, [f"{text}:"])
        elif (kind == "note" or is_step) and tasks:
            tasks[-1].notes.append(text)
        elif kind == "task":
            minutes = cell.get("DURATION", "") if cell.get("DURATION_UNIT") == "minute" else ""
            notes = [cell.get("DESCRIPTION", "")]
            tasks.append(_Task(row.line, text, date, minutes, notes, section))
            section = None
    return tasks
