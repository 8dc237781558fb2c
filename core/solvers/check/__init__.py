"""Checks of a finished plan against the case.

They work from the case's tables and the plan's named flows, and share no code with the models:
a slip in a model or a solver cannot repeat itself here.
"""
