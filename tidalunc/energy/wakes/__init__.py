"""How rotors slow the water for those behind them. Lengths are in rotor diameters."""
