"""What is the method? Start with `cells`, `topology`, `geometry` and `mesh` in `meshes/`, for
half-edges and twins. Then read these in order, each after its lesson. `frozen` means read-only.

    monomials, quadrature   the polynomials on a cell, and their integrals      02
    element                 the projector Π and the local form a_h^K            03; more in 13
    space, assembly         the unknowns of V_h, and the matrices A and M       02 to 04
    eigen, solve            the lowest eigenpairs                               04
    estimate                the indicators η_K                                  06
    mark, adapt, history    the adaptive loop, and its record                   08
    eigenspace              what the loop does about a multiple eigenvalue      08; more in 11
"""
