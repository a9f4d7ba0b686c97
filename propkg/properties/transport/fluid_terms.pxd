cpdef double collision_integral(double Tr) noexcept nogil
cpdef (double, double, double) dense_viscosity_terms(double density, double Tr) noexcept nogil
cpdef (double, double, double) dense_conductivity_terms(double density, double Tr, double spread) noexcept nogil
