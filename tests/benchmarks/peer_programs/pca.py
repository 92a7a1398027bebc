"""T2 and SPE of autoscaled data, with pandas and scikit-learn.

usage: pca.py DATA.csv COMPONENTS STATISTICS.csv
"""

import sys

import pandas as pd
from sklearn.decomposition import PCA


def main(data: str, components: str, output: str) -> None:
    readings = pd.read_csv(data).to_numpy()
    scaled = (readings - readings.mean(axis=0)) / readings.std(axis=0, ddof=1)
    model = PCA(int(components), svd_solver="full")
    scores = model.fit_transform(scaled)
    t2 = (scores**2 / model.explained_variance_).sum(axis=1)
    spe = ((scaled - scores @ model.components_) ** 2).sum(axis=1)
    pd.DataFrame({"t2": t2, "spe": spe}).to_csv(output, index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
