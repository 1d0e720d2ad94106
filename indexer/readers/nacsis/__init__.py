"""NACSIS-CAT, in CATP group form and in the tagged display form."""
