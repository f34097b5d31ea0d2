from math import pi

from thermo import Stream

P, diameter, length, friction = 120e5, 0.3, 5000, 0.015
for _ in range(10):
    gas = Stream("methane", T=280, P=P, m=25)
    velocity = gas.Q / (pi / 4 * diameter**2)
    P -= friction * length / diameter * gas.rho * velocity**2 / 2
print(f"Pressure loss: {(120e5 - P) / 1e5:.2f} bar")
