"""The result of ``impact`` as the manual shows it."""

import pandas as pd


def summary(result):
    """A row for each output: the baseline's value, the others' deviations, and the largest cause."""
    baseline, doubtful = result.baseline, set(result.out_of_range["run"])
    table = pd.DataFrame({"Output": result.values.index, f"`{baseline}`": result.values[baseline].to_numpy()})
    for run in result.deviation.columns.drop(baseline):
        name = run if run == "as is" else f"`{run}`"
        table[f"{name} [%]{', out of range' * (run in doubtful)}"] = (
            result.deviation[run].round(2).array + 0.0
        )
    causes = result.causes.drop(columns="remainder").abs().round(2)
    table["Largest cause"] = [
        ", ".join(row.index[row == row.max()]) if row.max() else "" for _, row in causes.iterrows()
    ]
    return table


def beside_coolprop(subject, result, output, independent):
    unit = output.partition("[")[2].rstrip("]")
    ours = result.values.loc[output, "REFERENCE"]
    return (
        f"{subject} is {ours:.3f} {unit} under `REFERENCE`, and {independent:.3f} {unit} in plain CoolProp."
    )
