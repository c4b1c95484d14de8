//! An update of `iso_currency` must not take a store's currency away, or change its places.

use tillwright_pricing::Currency;

use crate::currency;

const RELEASED: &str = "\
    AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD \
    CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP \
    GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD \
    KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN \
    NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP \
    SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND \
    VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";
const NO_PLACES: &str = "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF";
const THREE_PLACES: &str = "BHD IQD JOD KWD LYD OMR TND";

#[test]
fn the_released_currencies_are_offered_in_order() {
    let codes: Vec<_> = Currency::all().map(Currency::code).collect();
    assert_eq!(codes.join(" "), RELEASED);
}

#[test]
fn each_currency_keeps_its_places() {
    for code in RELEASED.split(' ') {
        let places = match code {
            _ if NO_PLACES.contains(code) => 0,
            _ if THREE_PLACES.contains(code) => 3,
            _ => 2,
        };
        assert_eq!(currency(&code.to_lowercase()).places(), places, "{code}");
    }
}

#[test]
fn funds_metals_and_withdrawn_currencies_are_refused() {
    for code in ["CLF", "USN", "XAU", "XXX", "HRK", "VED"] {
        assert!(Currency::from_code(code).is_err(), "{code}");
    }
}
