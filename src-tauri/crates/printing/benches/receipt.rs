//! RPML to ESC/POS for a receipt of 20 sale lines: `cargo bench -p tillwright-printing`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use tillwright_printing::rpml::escape;
use tillwright_printing::{Document, Error, NoImages, Profile};

const RUNS: u32 = 20_000;

fn receipt() -> String {
    let rows: String = (1..=20)
        .map(|n| {
            format!(
                "row=[\"{}\",\"{n}\",\"${n}.50\"]\n",
                escape(&format!("Café blend no. {n}, 250 g"))
            )
        })
        .collect();
    let table = "{table cols=3 margin=1\nwidth=[*,3,10]\nalign=[left,right,right]\n";
    format!(
        "{{document}}\n{{center}}{{size 2}}{{bold}}\nHarbour Stores\n{{endBold}}{{size 1}}\n\
         4 Quay Street\n{{left}}{{rule}}\n{table}{rows}}}\n{{rule}}\n\
         {{bold}}{table}row=[Total,\"\",\"$220.00\"]\n}}{{endBold}}\n{{center}}\nThank you\n\
         {{barcode type=code128 data=\"R1-000123\" position=below}}\n"
    )
}

/// This thread's time on a processor where the system tells it, so that other work does not count.
fn cpu_time() -> Option<Duration> {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    Some(Duration::from_nanos(
        statistics.split(' ').next()?.parse().ok()?,
    ))
}

fn main() -> Result<(), Error> {
    let (source, profile) = (receipt(), Profile::mm80());
    let (started, cpu_before) = (Instant::now(), cpu_time());
    for _ in 0..RUNS {
        black_box(Document::from_rpml(black_box(&source), &profile, &NoImages)?.to_escpos());
    }
    println!(
        "20-line receipt to bytes: {:.1?} by the clock",
        started.elapsed() / RUNS
    );
    if let (Some(before), Some(after)) = (cpu_before, cpu_time()) {
        println!(
            "20-line receipt to bytes: {:.1?} of CPU time",
            (after - before) / RUNS
        );
    }
    Ok(())
}
