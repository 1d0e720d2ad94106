"""MARC 21, in each of its forms. `bibliographic`, `authority` and `holdings` have the tables of fields."""
