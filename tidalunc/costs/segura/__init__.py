"""The life-cycle cost model of Segura, Morales and Somolinos 2017, Energies 10(11), 1806."""
