//! Creating and editing customers.

use tillwright_drawing::layouts::forms;
use tillwright_drawing::pages;
use tillwright_refusal::Result;
use tillwright_store::fields::{Contact, Field, Text};
use tillwright_store::object;
use tillwright_trading::{Cart, editing};

use super::{Action, Args, Ctx, Kind, Param};

/// The form's parameters are named as these are.
const FIELDS: [&Field<Text>; 10] = [
    Contact::FIRST_NAME,
    Contact::LAST_NAME,
    Contact::EMAIL,
    Contact::PHONE,
    Contact::MOBILE_PHONE,
    Contact::MAILING_STREET,
    Contact::MAILING_CITY,
    Contact::MAILING_STATE,
    Contact::MAILING_POSTAL_CODE,
    Contact::MAILING_COUNTRY,
];

pub(super) const ACTIONS: &[Action] =
    &[
        Action::new("customer:save", "Create or edit a customer", save)
            .params(&[
                Param::optional(
                    "contact_sc_id",
                    Kind::Id,
                    "The customer to edit; without it, a new one",
                ),
                Param::optional("firstname", Kind::Text, "First name"),
                Param::optional(
                    "lastname",
                    Kind::Text,
                    "Last name; needed for a new customer",
                ),
                Param::optional("email", Kind::Text, "Email address"),
                Param::optional("phone", Kind::Text, "Phone number"),
                Param::optional("mobilephone", Kind::Text, "Mobile number"),
                Param::optional("mailingstreet", Kind::Text, "Street"),
                Param::optional("mailingcity", Kind::Text, "City"),
                Param::optional("mailingstate", Kind::Text, "State"),
                Param::optional("mailingpostalcode", Kind::Text, "Postal code"),
                Param::optional("mailingcountry", Kind::Text, "Country"),
                Param::optional("add_to_cart", Kind::Flag, "Make them the cart's customer"),
            ])
            .extra_params("Fields that the store's `customer_form` layout adds")
            .context(&["contact_sc_id"]),
    ];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut contact = ctx.find_or_new(object::CONTACT, args.text("contact_sc_id"), "customer")?;
    for field in FIELDS {
        args.edit::<&str>(field).apply(&mut contact, field);
    }
    let added = forms::added(ctx.tx, pages::CUSTOMER_FORM, &args.extra)?;
    editing::save(ctx, &contact, &added)?;
    ctx.pass("contact_sc_id", &*contact.sc_id);

    ctx.session.dismiss(&["customer_form"]);
    if args.flag("add_to_cart") {
        ctx.session.dismiss(&["cart_customers"]);
        Cart::current(ctx.tx)?.change_contact(ctx, Some(contact.sc_id))?;
    }
    Ok(())
}
