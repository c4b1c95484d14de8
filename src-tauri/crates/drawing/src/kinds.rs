//! The drop that each object has, and the attributes that `json`, `keys` and the linter know.

use tillwright_store::object;

/// A row of a query: its fields and nothing else.
pub(super) const PLAIN: &str = "Record";
/// The `data` of a drop.
pub(super) const DATA: &str = "Data";
/// The drop of an object that has none of its own.
pub(super) const OTHER: &str = "Object";

pub struct Kind {
    pub name: &'static str,
    pub object: &'static str,
    attributes: &'static str,
}

const fn kind(name: &'static str, object: &'static str, attributes: &'static str) -> Kind {
    Kind {
        name,
        object,
        attributes,
    }
}

#[rustfmt::skip]
const KINDS: &[Kind] = &[
    kind("Account", object::ACCOUNT, "name phone credit_balance orders"),
    kind("Cart", object::CART,
        "items adjustment_items item_count sub_total total total_tax total_discount total_paid \
         total_payable total_deposit total_later shipping_cost taxes tax_inclusive? contact \
         payments fulfillments note discount_mode discount_amount discount_percentage \
         has_pos_discount? shipping_address account in_use_by_register created_at \
         lines_total added_taxes included_taxes unrated_tax"),
    kind("CartItem", object::CART_ITEM,
        "name product product_code pricing quantity unit unit_price unit_discount sub_total total \
         total_discount total_payable total_deposit deposit_amount deposit_payment_mode taxes \
         has_pos_discount? price_locked? pending? refund? serial_numbers rental_days fulfillment"),
    kind("Contact", object::CONTACT,
        "name firstname lastname email phone mobile_phone account orders"),
    kind("Fulfillment", object::SHIPMENT,
        "reference status label fulfillment_type fulfillment_items tracking_code open? order"),
    kind("Order", object::ORDER,
        "name order_number reference status order_type ordered_at items adjustment_items \
         item_count sub_total sub_total_excl_tax total total_tax total_shipping total_discount \
         transaction_discount total_paid total_payable total_deposit amount_due_now rounding \
         change_given deposit_owing? has_pos_discount? refund? tax_inclusive? taxes payments \
         fulfillments vouchers contact account assisted_by assisted_by_name outlet store \
         original_order refund_orders currency_code checkout_email customer_notes \
         additional_payment_path lines_total added_taxes included_taxes unrated_tax"),
    kind("OrderItem", object::ORDER_ITEM,
        "name product product_code pricing quantity unit unit_price unit_price_incl_tax \
         unit_price_excl_tax sub_total total total_discount total_payable amount_paid \
         deposit_amount deposit_payment_mode has_pos_discount? taxes \
         serial_numbers unnumbered_units rental_days reserved_product? returnable_quantity \
         order"),
    kind("Outlet", object::OUTLET,
        "name address1 address2 city state zip_code country phone tax_number registers staff store"),
    kind("Payment", object::PAYMENT,
        "amount amount_tendered change_given payment_method description status paid_at \
         transaction_number surcharge_amount gateway_receipt currency_code order"),
    kind("Product", object::PRODUCT,
        "name description product_code barcode upc supplier_code slug unit pricing brand \
         image images categories variants variant_title master master? variant? rental? track_inventory? \
         total_available_to_sell outlet_total_available_to_sell out_of_stock? running_low?"),
    kind("Register", object::REGISTER, "name active? connected? outlet"),
    kind("Shift", object::SHIFT,
        "user closed_by open? started_at ended_at start_balance end_balance z_number business_day \
         cash_movements sales_count sales_total refunds_count refunds_total total_discount \
         total_tax taxes rounding cash_in cash_out tenders staff denominations blind? \
         purchases_count average_sale gross discounts refunds net tax_added vouchers_sold owed \
         collected written_off tax_rates untaxed voucher_tax statement"),
    kind("Staff", object::USER, "name manager? max_discount_percent"),
    kind("Store", object::STORE,
        "name code logo locale language timezone currency_code currency_symbol payment_methods \
         fulfillment_types"),
    kind("Voucher", object::VOUCHER, "code balance opening_balance status expires_at"),
];

impl Kind {
    pub(crate) fn attributes(&self) -> impl Iterator<Item = &'static str> {
        ["id", "sfid"].into_iter().chain(self.attributes.split(' '))
    }
}

/// The drop of this name, in any case and with or without underscores.
pub fn named(name: &str) -> Option<&'static Kind> {
    let name = name.replace('_', "");
    KINDS
        .iter()
        .find(|kind| kind.name.eq_ignore_ascii_case(&name))
}

pub(crate) fn of_object(object: &str) -> Option<&'static Kind> {
    KINDS.iter().find(|kind| kind.object == object)
}

/// An object's name as records hold it, from its API name in any case or the name of its drop.
pub fn object_name(given: &str) -> String {
    let given = given.trim();
    named(given).map_or_else(|| given.to_lowercase(), |kind| kind.object.into())
}
