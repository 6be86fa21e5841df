"""The units in which a profile weighs its templates."""

import numpy as np

from pfpfm._search.groups import model

STEP = model.NAT // 4  # in which a candidate's distance from the best is kept
MARGIN = 14 * model.NAT  # no one template speaks more strongly than this
ODDS = np.exp(-np.arange(256) * STEP / model.NAT)  # by steps
STRAY = float(np.exp(-MARGIN / model.NAT))
