"""How wrong is it?

`projection` evaluates Π_h w_h, `errors` compares it with a known mode, and `rates` fits slopes.
`lagrange` has ordinary finite elements, with which `fine` looks inside virtual functions and
`measurements` tries the theorems. For bounds that are proved, read `flows`, `enclosure` and
`frequencies`, after lesson 14.
"""
