"""The nominal moment calculator: a form for people who write no code. Start with `calculator`."""
