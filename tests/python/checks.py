"""A check compares a quantity of one or more runs with a reference."""

import unittest
from dataclasses import dataclass, replace
from typing import Callable


@dataclass
class Check:
    quantity: str
    measure: Callable  # of the results of the study's runs
    reference: float
    tolerance: float = 0
    bound: str = ""  # "at most" or "at least", if the reference is a limit
    source: str = ""  # if it is not the study's

    def holds(self, value):
        if self.bound:
            return value <= self.reference if self.bound == "at most" else value >= self.reference
        return abs(value - self.reference) <= self.tolerance


class Study:
    """Runs, with the source of the references and the checks on them."""

    def __init__(self, runs, source, *checks):
        self.runs = runs if isinstance(runs, list) else [runs]
        self.source, self.checks = source, checks

    def changed(self, setting):
        return Study([replace(run, settings=(*run.settings, setting)) for run in self.runs],
                     self.source, *self.checks)

    def value(self, check):
        return check.measure(*(run.result() for run in self.runs))


def first(column, reference, tolerance=0):
    return Check(f"first `{column}`", lambda trace: trace[column][0], reference, tolerance)


def last(column, reference, tolerance=0):
    return Check(f"`{column}`", lambda trace: trace[column][-1], reference, tolerance)


def highest(column, reference, tolerance):
    return Check(f"highest `{column}`", lambda trace: max(trace[column]), reference, tolerance)


def lowest(column, reference, tolerance):
    return Check(f"lowest `{column}`", lambda trace: min(trace[column]), reference, tolerance)


def at(column, time, reference, tolerance):
    return Check(f"`{column}` at t = {time}", lambda trace: trace.at(column, time), reference,
                 tolerance)


def difference(column, other, reference, tolerance):
    return Check(f"`{column} - {other}`", lambda trace: trace[column][-1] - trace[other][-1],
                 reference, tolerance)


def kept(column, share):
    return Check(f"relative range of `{column}`, which is enforced",
                 lambda trace, *_: trace.drift(column), 0, share, source="the constraint")


def at_most(quantity, measure, limit):
    return Check(quantity, measure, limit, bound="at most", source="requirement")


def at_least(quantity, measure, limit):
    return Check(quantity, measure, limit, bound="at least", source="requirement")


class StudyTest(unittest.TestCase):
    def check_all(self, studies):
        for study in studies:
            for check in study.checks:
                with self.subTest(study.runs[-1], quantity=check.quantity):
                    value = study.value(check)
                    self.assertTrue(check.holds(value), f"{value:.10g} against {check.reference}")
