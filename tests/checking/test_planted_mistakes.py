"""How often the hint names a planted mistake. `pytest -s` prints the table."""

from planted_mistakes import ARITHMETIC, measure, planted, report


def test_hints_name_planted_mistakes_and_seldom_invent_one():
    counts = measure(repeats=30)
    print(f"\n{report(counts)}")
    slips, blunders, careful = planted(counts), counts[ARITHMETIC], counts[""]
    assert slips["trials"] > 1000
    assert careful["passed"] == careful["trials"]
    assert slips["passed"] == blunders["passed"] == 0
    assert slips["named"] >= 0.98 * slips["trials"]
    assert slips["wrong cause"] < 0.01 * slips["trials"]
    assert blunders["wrong cause"] < 0.06 * blunders["trials"]
    assert slips["carried"] >= 0.98 * slips["later"]
    for key in counts.keys() - {ARITHMETIC, ""}:
        assert counts[key]["named"] >= 0.85 * counts[key]["trials"], key
