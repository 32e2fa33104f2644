"""Members that must not pass."""

import rccourse as rc

SECTION = rc.Section("12 in", "24 in", "6 ksi", "60 ksi", tendons="1 in^2 at 18 in", fse="150 ksi")


def failures(result):
    return [check.label for check in result.checks if not check.ok]


def test_a_tendon_needs_cover():
    assert rc.prestressed_moment(SECTION).ok
    exposed = SECTION.replace(tendons="1 in^2 at 23.7 in")
    assert failures(rc.prestressed_moment(exposed)) == ["cover to the tendon"]


def test_a_stress_after_losses_cannot_exceed_the_jacking_limit():
    failed = "strand stress within the jacking limit"  # 0.80 × 270 = 216 ksi
    assert failed not in failures(rc.prestressed_moment(SECTION.replace(fse="216 ksi")))
    assert failed in failures(rc.prestressed_moment(SECTION.replace(fse="217 ksi")))
    beam = rc.Beam("30 ft", live="0.5 kip/ft")
    assert failed in failures(rc.prestress_stresses(beam, SECTION, "5 ksi", "230 ksi"))


def test_a_negative_cracking_moment_is_no_pass():
    # The top is at 300/288 − 300 × 9/1152 = −1.30 ksi, past the 0.58 ksi that cracks it.
    result = rc.prestressed_moment(SECTION.replace(tendons="2 in^2 at 21 in"), bending="negative")
    assert result.Mcr.magnitude < 0
    assert [what for what, _ in result.sheet.not_checked] == ["minimum flexural strength"]
    assert not any(check.ok for check in result.checks)
