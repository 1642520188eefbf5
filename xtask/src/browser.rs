//! The HTML page, tried as a user would.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};
use workloads::Mechanism;

use crate::devtools::Browser;
use crate::shell::{self, output};

const LAPTOP: [u32; 2] = [1280, 720];
const PHONE: [u32; 2] = [390, 800];
const HOSTILE: &str = "</script><!--<img src=x onerror=console.error(1)>&amp;'";

fn picture(browser: &mut Browser) -> anyhow::Result<serde_json::Value> {
    browser.evaluate("document.getElementById('skeleton').toDataURL()")
}

/// Presses a key on an element, if there is one, and checks that the drawing changes.
fn operate(browser: &mut Browser, selector: &str, key: &str) -> anyhow::Result<bool> {
    if browser.evaluate(&format!("!document.querySelector('{selector}')"))? == true {
        return Ok(false);
    }
    let before = picture(browser)?;
    browser.press(selector, key)?;
    ensure!(picture(browser)? != before, "{key} on {selector} changes nothing");
    Ok(true)
}

/// Tells whether the page had a finding to choose, and a motion to play.
fn visit(browser: &mut Browser, page: &Path) -> anyhow::Result<[bool; 2]> {
    let shot = |name: &str| page.with_extension(format!("{name}.png"));
    browser.emulate(LAPTOP, "light")?;
    browser.open(page)?;
    browser.screenshot(&shot("start"))?;
    let chose = operate(browser, "#findings button", "Enter")?;
    browser.screenshot(&shot("finding"))?;
    let played = operate(browser, "#motions button", "Enter")?;
    if played {
        let before = picture(browser)?;
        browser.wait(700)?;
        ensure!(picture(browser)? != before, "the motion does not play");
        browser.press("#pause", "Enter")?;
        browser.screenshot(&shot("motion"))?;
    }
    browser.emulate(PHONE, "dark")?;
    browser.screenshot(&shot("phone"))?;
    ensure!(
        browser.evaluate(&format!("document.documentElement.scrollWidth <= {}", PHONE[0]))? == true,
        "the page is wider than a phone"
    );
    browser.emulate(LAPTOP, "dark")?;
    operate(browser, "#skeleton", "ArrowLeft")?;
    operate(browser, "#skeleton", "+")?;
    for (from, to) in [("skeleton", "graph"), ("graph", "theory")] {
        browser.press(&format!("#tab-{from}"), "ArrowRight")?;
        ensure!(
            browser.evaluate(&format!("document.getElementById('panel-{to}').hidden"))? == false,
            "the tab `{to}` does not open"
        );
        browser.screenshot(&shot(to))?;
    }
    for event in &browser.events {
        let is_request = event["method"] == "Network.requestWillBeSent" && event["params"]["type"] != "Document";
        let is_complaint = ["Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"]
            .iter()
            .any(|method| event["method"] == *method);
        ensure!(!is_request && !is_complaint, "the page makes a request, or logs an error: {event}");
    }
    Ok([chose, played])
}

pub fn run(extra: &[PathBuf]) -> anyhow::Result<()> {
    let (binary, folder, sample) = (shell::binary()?, shell::scratch("browser")?, |name: &str| {
        shell::root().join("testdata/assemblies").join(name)
    });
    let [hostile, large] = ["hostile.ron", "large.ron"].map(|name| folder.join(name));
    fs::write(
        &hostile,
        fs::read_to_string(sample("four-bar.ron"))?.replace("link1", HOSTILE).replace("joint2", HOSTILE),
    )?;
    bodycad::cadio::write_ron(&Mechanism::FourBarChain.generate(3000, 1).0, File::create(&large)?)?;
    let own = [
        (sample("four-bar.ron"), "A real motion"),
        (sample("flat-triangle.ron"), "Shaky: a first-order wobble"),
        (sample("rails-2d-parallel-bars.ron"), "parallel"),
        (hostile, HOSTILE),
        (large, "Only the surroundings of the findings"),
    ];
    let mut browser = Browser::launch()?;
    for (file, expected) in own.into_iter().chain(extra.iter().map(|file| (file.clone(), ""))) {
        let page = folder.join(file.file_name().context("not a file")?).with_extension("html");
        output(Command::new(&binary).arg("check").arg(&file).arg("--html").arg(&page))?;
        let exercised = visit(&mut browser, &page).with_context(|| page.display().to_string())?;
        let text = browser.evaluate("document.querySelector('main').textContent")?;
        ensure!(expected.is_empty() || exercised == [true; 2], "{}: a finding or a motion is missing", page.display());
        ensure!(
            text.as_str().is_some_and(|text| text.contains(expected)),
            "{}: the page does not say `{expected}`",
            page.display()
        );
        println!("{} passes", page.display());
    }
    Ok(())
}
