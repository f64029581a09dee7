import scorejump as sj
from scorejump.publish.reference import reference_page


def test_the_reference_has_every_public_name():
    page = reference_page()
    assert not [name for name in sj.__all__ if f"### `{name}`" not in page]
    assert "`forecast(horizon=5" in page


def test_the_reference_sets_equations_as_code_and_sentences_as_prose():
    code = "".join(reference_page().split("```")[1::2])
    assert "psi' = omega_h" in code
    assert "Each component follows" not in code
