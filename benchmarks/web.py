"""Measure the web export in Node.js at several sizes, beside the shipped model, for docs/web.md.

    python benchmarks/web.py --data FOLDER [MB...] [--picture docs/figures/page.png]

FOLDER is as for phrases.py. The picture is of the first size, and needs Chromium and a Japanese font.
"""

import argparse
import gzip
import json
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import fmean

from phrases import DOMAINS, originals, plain
from scale import usage_of

import gairai

SCRIPT = """
const seconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const start = seconds();
const model = await (await import(%s)).load();
const sources = %s;
model.decode(sources[0]);
const loaded = seconds();
const answers = sources.map((source) => model.decode(source)[0]?.target ?? "");
const each = (seconds() - loaded) / sources.length;
console.log(JSON.stringify([answers, each, loaded - start, process.resourceUsage().maxRSS / 1024]));
"""
PICTURED = """アスペンホテルのロビーを出て、車のライトをつけた。
ブリトニー・スピアーズを聴く。
スマホのバッテリーが切れた。
ワイヤレスチャージャーはどこ？
デジカメバッグの中だ。"""


def take_picture(site, path):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1216, "height": 640})
        page.goto((site / "index.html").as_uri())
        page.get_by_label("This page's folder").set_input_files(site)
        page.get_by_label("Text").fill(PICTURED)
        page.locator("ruby", has_text="ライト").click()
        page.get_by_role("dialog").wait_for()
        page.screenshot(path=path)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sizes", nargs="*", type=float, default=[12, 6, 3], metavar="MB")
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--picture", type=Path)
    options = parser.parse_args()
    gold = [originals(options.data / f"phrases/{name}.dev.tsv") for name in DOMAINS]
    sources = list({source: None for domain in gold for source in domain})

    def scored(answers, seconds):
        found = dict(zip(sources, map(plain, answers), strict=True))
        top = fmean(fmean(found[s] in map(plain, targets) for s, targets in each.items()) for each in gold)
        return f"top-1 {100 * top:.1f}, {1000 * seconds:.2f} ms an item"

    model, start = gairai.load(), time.process_time()
    native = ["".join(each.target for each in model.decode(source)) for source in sources]
    print("native:", scored(native, (time.process_time() - start) / len(sources)))
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as work:
            site = Path(work, "site")
            exported = usage_of("export", "--to", "web", "--max-size", size, "-o", site, "-q")[0]
            megabytes = sum(len(gzip.compress(file.read_bytes())) for file in site.iterdir()) / 1e6
            script = SCRIPT % (json.dumps((site / "gairai.mjs").as_uri()), json.dumps(sources))
            printed = subprocess.check_output(["node", "--input-type=module"], input=script.encode())
            if options.picture and size == options.sizes[0]:
                take_picture(site, options.picture)
        answers, seconds, loading, peak = json.loads(printed)
        print(
            f"{megabytes:.1f} MB: {scored(answers, seconds)}, {loading:.2f} s to the first answer, "
            f"{peak:.0f} MB of memory, {exported:.0f} s to export"
        )


if __name__ == "__main__":
    main()
