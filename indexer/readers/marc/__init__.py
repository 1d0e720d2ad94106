"""MARC 21, in ISO 2709 and MARCXML. `bibliographic.py` has the table of fields."""
