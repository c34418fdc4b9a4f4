import pickle

from hxdesign import NoSolutionError


def test_an_extended_reason_shows_in_every_form_of_the_error():
    error = NoSolutionError("the water freezes.")
    error.reason = extended = f"in the evaporator, {error.reason}"
    assert (str(error), error.args, repr(error)) == (extended, (extended,), f"NoSolutionError({extended!r})")
    assert pickle.loads(pickle.dumps(error)).reason == extended
