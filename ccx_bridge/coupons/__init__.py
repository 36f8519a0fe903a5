"""Coupon records reduced to material data: strengths, life curves, losses and toughness."""
