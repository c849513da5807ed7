"""From yearly flows to LCoE, NPV, IRR and payback."""
