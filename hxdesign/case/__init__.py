"""What the user typed, as frozen models in SI. Units end here."""
