from tests.support.cases import loop_result, one_loop, problems


def test_a_size_is_asked_for_by_its_code():
    """6с-8-1 and 6с-9-3 have the same DN and Kvs."""
    keys = {"catalog": '"1979-6s"', "flow": '"120 т/ч"'}
    for code in ("8-1", "9-3"):
        assert loop_result("universal", **keys, select=f'{{ size = "{code}" }}').valve.size.code == code
    assert "нет типоразмера с кодом «7»" in problems(one_loop("universal", **keys, select="{ size = 7 }"))[0]
