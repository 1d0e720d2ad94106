"""What staff may do and see. With no `staff_token`, none of its routes exists."""
