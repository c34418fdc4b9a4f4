"""Reads and checks what the user typed, and holds it as frozen models. Every package above this one works in SI."""
