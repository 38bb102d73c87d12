"""Write the calculator's tables."""

import numpy as np

from hertzian.calculators.electrodes import tables
from hertzian.physics.electrodes import charge

if __name__ == "__main__":
    charge.TOLERANCE = 0.1  # moments settle long before the surface charge does
    np.savez_compressed(tables.FILE, *map(tables.tabulate, tables.KINDS))
