//! Drives headless Chromium through the DevTools protocol, over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use base64::Engine;
use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(60);

/// Chromium reads commands from descriptor 3 and answers on 4. As root it will not start with its sandbox on.
const LAUNCH: &str = r#"if [ "$(id -u)" = 0 ]; then set -- --no-sandbox "$@"; fi; exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 >/dev/null"#;
const FLAGS: &str = "--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --hide-scrollbars";

pub struct Browser {
    process: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    tab: Value,
    next_id: u64,
    /// The events since the last page was opened.
    pub events: Vec<Value>,
    _profile: tempfile::TempDir,
}

impl Browser {
    pub fn launch() -> anyhow::Result<Self> {
        let profile = tempfile::tempdir()?;
        let mut command = Command::new("sh");
        command
            .args(["-c", LAUNCH, "sh"])
            .args(FLAGS.split_whitespace())
            .arg(format!("--user-data-dir={}", profile.path().display()));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let ((input, replies), (sender, messages)) =
            (process.stdin.take().zip(process.stdout.take()).context("no pipes")?, mpsc::channel());
        std::thread::spawn(move || {
            BufReader::new(replies)
                .split(0)
                .map_while(|bytes| serde_json::from_slice(&bytes.ok()?).ok())
                .try_for_each(|message| sender.send(message))
        });
        let mut browser =
            Self { process, input, messages, tab: Value::Null, next_id: 0, events: Vec::new(), _profile: profile };
        let target = browser
            .call("Target.createTarget", json!({"url": "about:blank"}))
            .context("install `chromium`, or name it in CHROMIUM")?;
        browser.tab = browser
            .call("Target.attachToTarget", json!({"targetId": target["targetId"], "flatten": true}))?["sessionId"]
            .take();
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}))?;
        }
        Ok(browser)
    }

    pub fn call(&mut self, method: &str, params: Value) -> anyhow::Result<Value> {
        self.next_id += 1;
        let mut message = json!({"id": self.next_id, "method": method, "params": params});
        if !self.tab.is_null() {
            message["sessionId"] = self.tab.clone();
        }
        self.input.write_all(format!("{message}\0").as_bytes())?;
        loop {
            match self.messages.recv_timeout(PATIENCE).with_context(|| format!("no answer to {method}"))? {
                event if event["id"] != self.next_id => self.events.push(event),
                failure if failure["error"].is_object() => bail!("{method}: {}", failure["error"]),
                mut reply => return Ok(reply["result"].take()),
            }
        }
    }

    pub fn open(&mut self, page: &Path) -> anyhow::Result<()> {
        self.events.clear();
        self.call("Page.navigate", json!({"url": format!("file://{}", page.display())}))?;
        while !self.events.iter().any(|event| event["method"] == "Page.loadEventFired") {
            self.events.push(self.messages.recv_timeout(PATIENCE).context("the page does not load")?);
        }
        self.wait(100)
    }

    pub fn evaluate(&mut self, expression: &str) -> anyhow::Result<Value> {
        let mut reply = self
            .call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true, "awaitPromise": true}))?;
        ensure!(reply["exceptionDetails"].is_null(), "{expression}: {}", reply["exceptionDetails"]);
        Ok(reply["result"]["value"].take())
    }

    /// Waits this long, and then for two frames to be drawn.
    pub fn wait(&mut self, milliseconds: u32) -> anyhow::Result<()> {
        self.evaluate(&format!("new Promise(done => setTimeout(() => requestAnimationFrame(() => requestAnimationFrame(done)), {milliseconds}))")).map(|_| ())
    }

    /// Gives an element the focus and presses a key, as a user of the keyboard would.
    pub fn press(&mut self, selector: &str, key: &str) -> anyhow::Result<()> {
        self.evaluate(&format!("document.querySelector({}).focus()", json!(selector)))?;
        for kind in ["keyDown", "keyUp"] {
            self.call(
                "Input.dispatchKeyEvent",
                json!({"type": kind, "key": key, "text": if key == "Enter" { "\r" } else { "" }}),
            )?;
        }
        self.wait(30)
    }

    pub fn emulate(&mut self, [width, height]: [u32; 2], scheme: &str) -> anyhow::Result<()> {
        self.call(
            "Emulation.setDeviceMetricsOverride",
            json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}),
        )?;
        self.call(
            "Emulation.setEmulatedMedia",
            json!({"features": [{"name": "prefers-color-scheme", "value": scheme}]}),
        )?;
        self.wait(50)
    }

    pub fn screenshot(&mut self, file: &Path) -> anyhow::Result<()> {
        let shot = self.call("Page.captureScreenshot", json!({}))?;
        Ok(std::fs::write(
            file,
            base64::engine::general_purpose::STANDARD.decode(shot["data"].as_str().unwrap_or_default())?,
        )?)
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
