import numpy as np

import aerometry as am

force = am.measure("F", 0.5, bias=0.02, precision=0.032)
density = am.measure("rho", 998.0, bias=am.percent(0.2))
speed = am.measure("V", 5.0, bias=0.1, precision=0.18)
diameter = am.measure("D", 0.01, bias=1e-4, precision=5e-5)

drag = 8 * force / (np.pi * density * speed**2 * diameter**2)
print("C_D =", drag)  # 0.510 ± 0.058
print(am.budget(drag))
