// What each job starts with. The files are those of examples/inputs. A job that `takesRig` starts
// with the line in the editor. Its `values` are options that are inputs, and so examples too.

export const examples = {
  tube: { takesRig: true },
  settle: { takesRig: true, values: { "--from": "101 kPa", "--to": "90 kPa" } },
  design: { settings: "restrictor.toml", options: { "--save": "best.toml" } },
  inspect: { data: "bench.csv" },
  correct: {
    takesRig: true,
    data: "run.mat",
    needsData: true,
    options: { "--out": "corrected.csv" },
  },
  response: { data: "bench.csv", options: { "--reference": "reference", "--channel": "line" } },
  fit: {
    takesRig: true,
    data: "line_response.csv",
    options: { "--free": "radius:2", "--save": "fitted.toml" },
  },
  reduce: { settings: "aerofoil.toml", data: "aerofoil_log.csv" },
  velocity: { settings: "velocity.toml", data: "velocity_log.csv" },
  shock: { settings: "shock.toml" },
  tunnel: { settings: "t4_shot.toml" },
  calibrate: {
    data: "shots.csv",
    options: { "--pressure-column": "pressure", "--output-column": "output" },
  },
  step: { data: "step.csv", options: { "--save": "step_dynamics.toml" } },
  sine: { data: "sine.csv", options: { "--save": "sine_dynamics.toml" } },
  compensate: {
    settings: "transducer.toml",
    data: "step.csv",
    options: { "--out": "compensated.csv" },
  },
  blast: { data: "blast.csv" },
  "heat-flux": {
    data: "thin_film.csv",
    values: { "--thermal-product": "1700 +/- 5 %" },
    options: { "--out": "heat_flux.csv" },
  },
};
