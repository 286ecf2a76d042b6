"""What `aerometry serve` answers and refuses. Usage: server_test.py COMMAND"""

import io
import socket
import subprocess
import sys
import unittest
import wave
from pathlib import Path

import h5py
import numpy as np
import openpyxl
from scipy import io as matlab
from served import INPUTS, Server, examples, is_running, rows_of, soon

COMMAND = sys.argv.pop(1)
RELEASED = Path(__file__).parents[2] / "released" / "0.2"
RIG = (INPUTS / "hemisphere.toml").read_bytes()


def written(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def records_of(samples):
    """The same numbers in every format."""
    def workbook(stream):
        book = openpyxl.Workbook()
        for row in ["p", *samples]:
            book.active.append([row])
        book.save(stream)

    def sound(stream):
        with wave.open(stream, "wb") as out:
            out.setparams((1, 2, 1000, 0, "NONE", ""))
            out.writeframes((samples * 32768).astype("<i2").tobytes())

    def hdf5(stream):
        with h5py.File(stream, "w", userblock_size=512) as out:
            out["p"] = samples[None, :]
        stream.seek(0)
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

    return {"a.csv": written(lambda stream: np.savetxt(stream, samples, header="p", comments="")),
            "a.npy": written(lambda stream: np.save(stream, samples)),
            "a.npz": written(lambda stream: np.savez_compressed(stream, p=samples)),
            "4.mat": written(lambda stream: matlab.savemat(stream, {"p": samples}, format="4")),
            "5.mat": written(
                lambda stream: matlab.savemat(stream, {"p": samples}, do_compression=True)),
            "7.mat": written(hdf5), "a.xlsx": written(workbook), "a.wav": written(sound)}


class ServerTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = Server(COMMAND)
        cls.addClassCleanup(cls.server.stop)

    def test_a_job_gives_the_table_of_the_terminal(self):
        for arguments in ("correct hemisphere.toml run.mat", "shock shock.toml",
                          "reduce aerofoil.toml aerofoil_log.csv"):
            words = arguments.split()
            reply = self.server.run(arguments + " --csv t.csv", examples(*words[1:]))
            direct = subprocess.run([COMMAND, *words, "--csv", "-"], cwd=INPUTS, check=True,
                                    capture_output=True).stdout
            self.assertEqual(rows_of(reply["files"]["t.csv"]), rows_of(direct))

    def test_the_routes_of_release_0_2_keep_their_replies(self):
        for path in ["/", "/main.js", "/style.css", "/hemisphere.toml"]:
            self.assertEqual(self.server.send("GET", path)[0], 200, path)
        rig = {"rig.toml": (RELEASED / "examples/inputs/hemisphere.toml").read_bytes()}
        jobs = self.server.ask("jobs", {})
        self.assertLessEqual({"version", "max_size", "jobs", "warnings"}, set(jobs))
        self.assertLessEqual({"name", "help", "group", "type", "default", "required"},
                             set(jobs["jobs"][0]["options"][0]))
        self.assertIn("ambient", self.server.ask("open", rig, name="rig.toml")["settings"])
        line = self.server.ask("line", rig, name="rig.toml", plot_to="1 kHz", flat_to="200 Hz",
                               budget_at="250 Hz")
        self.assertLessEqual({"response", "budget", "flat_to", "budget_at", "flatness", "delay",
                              "resonance", "usable_to", "fitted", "ambient", "tubes"}, set(line))
        self.assertIn("t.csv", self.server.run("tube rig.toml --csv t.csv", rig)["files"])
        self.assertIsInstance(self.server.run("tube none.toml", rig)["error"], str)
        warned = self.server.run("inspect a.csv", {"a.csv": b"0.1 1\n0.2 5\n0.3 2\n"})
        self.assertIsInstance(warned["warnings"][0], str)

    def test_an_error_comes_with_its_place_and_flags_as_data(self):
        def cause(arguments, **files):
            return self.server.run(arguments, files)["cause"]

        wrong = cause("tube rig", rig=b"[ambient]\npressure = -1\ntemperature = 290\n[[tube]]")
        self.assertEqual([wrong[key] for key in ("file", "line", "key")],
                         ["rig", 2, "ambient.pressure"])
        gap = cause("inspect log", log=b"time,b\n1.5,\n2.5,3\n")
        self.assertEqual([gap["file"], gap["line"], gap["flags"][0]], ["log", 2, "--missing"])
        self.assertEqual(cause("tube absent")["code"], "file_not_given")
        for flag in ["--seed", "--budget-at", "--frequencies"]:
            self.assertEqual(cause(f"tube rig --points 9 {flag} x", rig=RIG)["flags"], [flag])
        self.assertIn("--free", cause("fit rig log", rig=RIG, log=b"1")["flags"])

    def test_every_faulty_flag_comes_with_its_own_cause(self):
        def causes(arguments):
            words = arguments.split()
            files = examples(*[each for each in words[1:] if not each.startswith("-")])
            return {each["flags"][0]: each["words"]
                    for each in self.server.run(arguments, files)["causes"]}

        found = causes("response bench.csv --channel=line --reference-gain=1,002 --rate=-3")
        self.assertEqual(set(found), {"--reference", "--reference-gain", "--rate"})
        self.assertIn("ambiguous", found["--reference-gain"])
        self.assertIn("positive", found["--rate"])
        for job, flag in (("step step.csv", "--channel=none"), ("step step.csv", "--window=5,9"),
                          ("blast blast.csv", "--show=none"), ("blast blast.csv", "--gain=0"),
                          ("compensate transducer.toml step.csv", "--cutoff=-3"),
                          ("response bench.csv --reference=line", "--channel=line"),
                          ("fit hemisphere.toml line_response.csv", "--free=radius:2,radius:2"),
                          ("calibrate gauge.toml", "--pressure-column=p"),
                          ("heat-flux thin_film.csv --thermal-product=1", "--thickness=1")):
            self.assertEqual(list(causes(f"{job} {flag}")), [flag.split("=")[0]])

    def test_every_faulty_setting_comes_with_its_own_line(self):
        def lines(arguments, *faults):
            job, name, *data = arguments.split()
            files = examples(name, *[each for each in data if not each.startswith("-")])
            text = files[name].decode()
            expected = [text[:text.index(old)].count("\n") + 1 for old, _ in faults]
            for old, new in faults:
                text = text.replace(old, new, 1)
            causes = self.server.run(arguments, {**files, name: text.encode()})["causes"]
            found = [each["line"] for each in causes if each["flags"] != ["--seed"]]
            self.assertEqual(sorted(found), sorted(expected), [each["text"] for each in causes])

        lines("tunnel t4_shot.toml", ("finite-rate", "fast"), ("40 kPa", "40 m"),
              ("297 K", "-297 K"), ("38.2", "38,2"), ('"5 deg"', "true"), ("length", "lenght"))
        lines("velocity velocity.toml velocity_log.csv", ("102.2 kPa", "102.2 kPx"),
              ('"dp",', '"dq",'), ('"total"', '"totl"'), ('"0.8 Pa"', '"-0.8 Pa"'),
              ('1.002, bias', '1.002, bais'))
        # The bias in Pa is not at fault for a q that has lost its column.
        lines("reduce aerofoil.toml aerofoil_log.csv", ('column = "q"', 'column = "head"'),
              ("250 mm", "250,5 mm"), ('"1 Pa"', '"1 m"'), ("shape_factor = {", "shape = {"))
        # Nor are the keys of [points] that rest on alpha.
        lines("reduce aerofoil.toml aerofoil_log.csv", ('column = "alpha"', 'column = "Alfa"'))
        lines("reduce aerofoil.toml aerofoil_log.csv", ('"scanner"', '"scaner"'),
              ("1.25 m", "-1.25 m"), ("cl_corrected /", "(cl_corrected /"))
        lines("velocity velocity.toml velocity_log.csv", ("21 degC", "-300 degC"),
              ("40 %", "140 %"))
        lines("tunnel t4_shot.toml --seed=x", ("5 deg", "95 deg"), ("40 kPa", "40 m"))
        lines("design restrictor.toml", ('"5 mm", "490 mm"', '"490 mm", "5 mm"'),
              ('"200 Hz"', '"200 m"'))
        lines("compensate transducer.toml step.csv", ("40 kHz", "40 kPa"), ("0.005", "-0.005"))

    def test_a_run_names_the_files_that_it_did_not_open(self):
        reply = self.server.run("tunnel t4_shot.toml", examples("t4_shot.toml", "shot_traces.csv"))
        self.assertEqual(reply["unused"], ["shot_traces.csv"])

    def test_every_job_has_its_page_of_the_manual(self):
        for job in self.server.ask("jobs", {})["jobs"]:
            status, page = self.server.send("GET", "/" + job["manual"])
            self.assertEqual(status, 200, job["name"])
            self.assertIn(job["name"].encode(), page.splitlines()[0])

    def start_long_job(self, server):
        """The connection, and the number of the process that works for it."""
        before = server.children()
        link = server.begin("run", examples("t4_shot.toml"),
                            arguments="tunnel t4_shot.toml --monte-carlo 1e6".split())
        self.addCleanup(link.close)
        self.assertTrue(soon(lambda: server.children() - before))
        return link, (server.children() - before).pop()

    def test_work_ends_when_its_asker_hangs_up(self):
        jobs = [self.start_long_job(self.server) for _ in range(4)]
        self.assertIn("busy", self.server.ask("jobs", {})["error"])
        for link, child in jobs:
            self.assertTrue(is_running(child))
            link.close()
            self.assertTrue(soon(lambda: not is_running(child)))
        self.assertTrue(soon(lambda: "jobs" in self.server.ask("jobs", {})))

    def test_work_ends_with_the_server(self):
        own = Server(COMMAND)
        self.addCleanup(own.stop)
        _, child = self.start_long_job(own)
        own.process.kill()
        self.assertTrue(soon(lambda: not is_running(child)))

    def test_every_format_is_read_from_memory(self):
        samples = np.random.default_rng(1).integers(-9000, 20000, 50) / 32768
        for name, data in records_of(samples).items():
            with self.subTest(name):
                reply = self.server.run(f"inspect {name} --csv t.csv", {name: data})
                self.assertNotIn("error", reply)
                self.assertAlmostEqual(float(rows_of(reply["files"]["t.csv"])[1][6]),
                                       samples.mean(), 12)
                if not name.endswith(".csv"):
                    cut = self.server.run(f"inspect {name}", {name: data[:-30]})
                    self.assertIn(name, cut["error"])

    def test_a_name_means_only_a_file_of_the_request(self):
        (self.server.folder / "near.csv").write_bytes((INPUTS / "line_response.csv").read_bytes())
        record = examples("run.mat")
        for name in ("near.csv", self.server.folder / "near.csv", "../" + self.server.folder.name):
            shot = (f'fill_pressure = 1e4\nfill_temperature = 300\n'
                    f'shock_speed = {{ trace = "{name}", positions = [0, 1] }}')
            test = f'[points]\nfiles = ["{name}"]\n[inputs]\nq = {{ column = "q" }}'
            for arguments, settings in (
                    (f"inspect {name}", ""), (f"tube {name}", ""), ("shock s.toml", shot),
                    (f"correct run.mat --response {name}", ""), ("reduce s.toml", test),
                    ("correct s.toml run.mat", f'response = "{name}"')):
                with self.subTest(arguments, name=name):
                    reply = self.server.run(arguments, {"s.toml": settings.encode(), **record})
                    self.assertIn("not among the files", reply["error"])
        given = self.server.run(
            "correct s.toml run.mat --cutoff 500",
            {"s.toml": b'response = "line_response.csv"',
             **examples("run.mat", "line_response.csv")})
        self.assertNotIn("error", given)

    def test_outputs_come_back_and_none_is_written(self):
        target = self.server.folder / "out.npy"
        reply = self.server.run(f"correct hemisphere.toml run.mat --out {target} --html out.html",
                                examples("hemisphere.toml", "run.mat"))
        self.assertEqual(np.load(io.BytesIO(reply["files"][str(target)])).shape, (2, 1200))
        self.assertEqual(list(self.server.folder.glob("out*")), [])

    def test_a_foreign_host_or_origin_is_refused(self):
        port = self.server.port
        body = b'{"files": []}\n'
        for headers in ({"Host": "example.org"}, {"Host": f"example.org:{port}"},
                        {"Host": f"127.0.0.1:{port}.example.org"}, {"Origin": "null"},
                        {"Origin": "http://example.org"},
                        {"Origin": f"http://127.0.0.1:{port + 1}"}):
            self.assertEqual(self.server.send("GET", "/", **headers)[0], 403, headers)
            self.assertEqual(self.server.send("POST", "/api/jobs", body, **headers)[0], 403)
        own = {"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}
        self.assertEqual(self.server.send("POST", "/api/jobs", body, **own)[0], 200)

    def test_the_body_of_a_refused_request_is_no_request(self):
        inner = f"GET / HTTP/1.1\r\nHost: 127.0.0.1:{self.server.port}\r\n\r\n"
        with socket.create_connection(("127.0.0.1", self.server.port)) as link:
            link.sendall(f"POST /api/jobs HTTP/1.1\r\nHost: example.org\r\n"
                         f"Content-Length: {len(inner)}\r\n\r\n{inner}".encode())
            self.assertEqual(link.makefile("rb").read().count(b"HTTP/1.1"), 1)

    def test_it_listens_on_the_loopback_alone_and_shares_no_port(self):
        listening = [line.split()[1] for table in ("tcp", "tcp6")
                     if Path(f"/proc/net/{table}").exists()
                     for line in Path(f"/proc/net/{table}").read_text().splitlines()
                     if line.split()[3] == "0A"]
        self.assertEqual([each for each in listening if each.endswith(f":{self.server.port:04X}")],
                         [f"0100007F:{self.server.port:04X}"])
        second = subprocess.run([COMMAND, "serve", "--no-browser", "--port", str(self.server.port)],
                                capture_output=True, text=True, timeout=20)
        self.assertIn("is taken", second.stderr)

    def test_bad_requests_get_their_cause(self):
        send = self.server.send
        self.assertEqual(send("POST", "/api/run", Content_Length=str(2**28 + 1))[0], 413)
        self.assertEqual(send("POST", "/api/run", b"x", Content_Encoding="gzip")[0], 411)
        self.assertEqual(send("GET", "/../" + "a" * 5000)[0], 404)
        for body, cause in ((b"", b"a line of JSON"), (b"[" * 100000 + b"\n", b"too deeply"),
                            (b'{"files": [{"name": "a", "size": 9}]}\n', b"cut short")):
            self.assertIn(cause, send("POST", "/api/run", body)[1])
        self.assertIn("error", self.server.run("serve", {}))

    def test_work_ends_at_its_limit_and_the_server_goes_on(self):
        brief = Server(COMMAND, "--time-limit", "1")
        self.addCleanup(brief.stop)
        long = brief.run("tunnel t4_shot.toml --monte-carlo 1e6", examples("t4_shot.toml"))
        self.assertIn("limit of 1 s", long["error"])
        self.assertIn("jobs", brief.ask("jobs", {}))


unittest.main()
