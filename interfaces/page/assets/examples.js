// What each job starts with. The files are those of examples/inputs.

export const examples = {
  tube: { settings: "hemisphere.toml", takesRig: true },
  settle: {
    settings: "long_line.toml",
    takesRig: true,
    options: { "--from": "101 kPa", "--to": "90 kPa" },
  },
  design: { settings: "restrictor.toml", options: { "--save": "best.toml" } },
  inspect: { data: "bench.csv" },
  correct: {
    settings: "hemisphere.toml",
    takesRig: true,
    data: "run.mat",
    needsData: true,
    options: { "--out": "corrected.csv" },
  },
  response: { data: "bench.csv", options: { "--reference": "reference", "--channel": "line" } },
  fit: {
    settings: "hemisphere.toml",
    takesRig: true,
    data: "line_response.csv",
    options: { "--free": "radius:2", "--save": "fitted.toml" },
  },
  reduce: { settings: "aerofoil.toml", data: "aerofoil_log.csv" },
  velocity: { settings: "velocity.toml", data: "velocity_log.csv" },
  shock: { settings: "shock.toml" },
  tunnel: { settings: "t4_shot.toml" },
  calibrate: {
    skipsSettings: true,
    data: "shots.csv",
    needsData: true,
    options: { "--pressure-column": "pressure", "--output-column": "output" },
  },
  step: { data: "step.csv", options: { "--save": "transducer.toml" } },
  sine: { data: "sine.csv", options: { "--save": "transducer.toml" } },
  compensate: {
    settings: "transducer.toml",
    data: "step.csv",
    options: { "--out": "compensated.csv" },
  },
  blast: { data: "blast.csv" },
  "heat-flux": {
    data: "thin_film.csv",
    options: { "--thermal-product": "1700 +/- 5 %", "--out": "heat_flux.csv" },
  },
};
