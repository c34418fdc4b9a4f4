"""The same condenser in TESPy, lumped, with hxdesign's mean coefficients."""

from tespy.components import MovingBoundaryHeatExchanger, Sink, Source
from tespy.connections import Connection
from tespy.networks import Network


class TespyCondenser:
    def __init__(self, result):
        resistances = result.resistances_m2K_W
        network, condenser = Network(iterinfo=False), MovingBoundaryHeatExchanger("condenser")
        vapour = Connection(Source("vapour"), "out1", condenser, "in1")
        liquid = Connection(condenser, "out1", Sink("liquid"), "in1")
        entering = Connection(Source("entering"), "out1", condenser, "in2")
        network.add_conns(vapour, liquid, entering, Connection(condenser, "out2", Sink("leaving"), "in1"))
        vapour.set_attr(fluid={result.fluid: 1}, x=1, p0=1e6)
        liquid.set_attr(x=0, p0=1e6)
        entering.set_attr(
            fluid={"Water": 1}, T=result.water_inlet_temperature_C + 273.15, p=3e5, m=result.water_flow_kg_s
        )
        solid = resistances.water_fouling + resistances.wall + resistances.shell_fouling
        condenser.set_attr(Q=-result.duty_W, dp1=0, dp2=result.water_pressure_drop_Pa)
        condenser.set_attr(area_hot=result.area_m2, area_ratio=1, R_cond=solid / result.area_m2)
        for side, htc in ((1, result.shell_htc_W_m2K), (2, result.water_htc_W_m2K)):
            condenser.set_attr(**{f"alpha{side}_{phase}": htc for phase in ("l", "tp", "g", "sc")})
        self.network, self.liquid, self.entering = network, liquid, entering

    def solve(self, inlet):
        """Find the condensing temperature for the fixed area, from the last point. Both are in degC."""
        self.entering.set_attr(T=inlet + 273.15)
        self.network.solve("design")
        self.network.assert_convergence()
        return self.liquid.T.val_SI - 273.15
