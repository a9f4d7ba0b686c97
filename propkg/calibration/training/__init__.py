"""Seeded commands that rebuild the shipped parameters from the measured tables.

Each module or package here with a `rebuild(tables, folder)` is a step: `python build.py train STEP`.
"""
