"""From a farm's power to hydrogen: dispatch, storage and the stack's ageing."""
