"""Live experiments: the reader moves a model's inputs, and a chart and a sentence answer.

One cell gives the same experiment in a notebook and in the site, so all this needs only numpy.

Examples
--------
>>> from hazen_utils import live
>>> def survivors(p_die):
...     alive = [1000 * (1 - p_die) ** year for year in range(11)]
...     chart = live.lines(range(11), {"Alive": alive}, "Year", "Patients", y_range=(0, 1000))
...     return chart, f"After ten years, {alive[10]:.0f} of 1,000 are alive."
>>> risk = live.Slider("Yearly probability of death", live.steps(0, 0.5, 0.01), start=0.1)
>>> live.experiment("x1.survivors", survivors, p_die=risk)
Yearly probability of death: 0.1. After ten years, 349 of 1,000 are alive.
"""

from hazen_utils.live.experiments import Slider, experiment, steps
from hazen_utils.live.web_charts import bars, lines

__all__ = ["Slider", "bars", "experiment", "lines", "steps"]
