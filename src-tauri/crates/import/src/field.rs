//! The fields that a column can fill, and the headers that each goes by.

use std::str::FromStr;

use serde::{Deserialize, Serialize};
use tillwright_pricing::excerpt;

use crate::cell::fold;
use crate::{Error, Kind, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Field {
    Code,
    Name,
    Price,
    Barcode,
    Category,
    Stock,
    Unit,
    Taxable,
    TaxRate,
    Cost,
    Brand,
    Description,
    VariantOf,
    VariantOfName,
    Variant,
    Option2,
    Option3,
    FirstName,
    LastName,
    Email,
    Phone,
    Mobile,
    Company,
    Street,
    Street2,
    City,
    State,
    PostalCode,
    Country,
}

/// A field and its headers, folded. The first is the field's own name, and when a file has several
/// the earliest here wins.
type Headers = (Field, &'static str);

#[rustfmt::skip]
const PRODUCT_HEADERS: &[Headers] = &[
    (Field::Code, "code productcode product2productcode productproductcode itemcode sku variantsku \
        productsku stockkeepingunit product2stockkeepingunit itemnumber itemno articlenumber \
        partnumber stockcode plu reference ref artikelnummer artikelnr artnr codigo referencia \
        codice productid itemid id"),
    (Field::Name, "name productname product2name productproductname itemname title producttitle \
        product item bezeichnung artikelname artikel nom designation libelle nombre producto nome naam"),
    (Field::Price, "price variantprice unitprice retailprice sellingprice sellprice salesprice \
        listprice standardprice regularprice saleprice rrp preis verkaufspreis vkpreis prix \
        prixdevente precio prezzo preco prijs"),
    (Field::Barcode, "barcode variantbarcode variantbarcodes barcodes scbarcodec product2scbarcodec \
        gtin ean ean13 eancode upc upca upccode scupcc upcean eanupc isbn strichcode codebarres \
        codebarre codigodebarras"),
    (Field::Category, "category categories categoryname reportingcategory type producttype \
        productcategory family productfamily product2family department group kategorie warengruppe \
        categorie categoria"),
    (Field::Stock, "stock variantinventoryqty inventoryquantity currentquantity quantity qty onhand \
        quantityonhand qtyonhand stockonhand instock stocklevel stockquantity stockqty inventory \
        bestand lagerbestand menge quantite cantidad existencias voorraad"),
    (Field::Unit, "unit units uom unitofmeasure quantityunitofmeasure soldby einheit unite unidad eenheid"),
    (Field::Taxable, "taxable varianttaxable chargetax"),
    (Field::TaxRate, "taxrate vatrate gstrate taxname tax vat gst mwst steuersatz tva iva btw"),
    (Field::Cost, "cost costprice costperitem unitcost defaultunitcost sccostpricec purchaseprice \
        einkaufspreis ekpreis prixdachat coste costo"),
    (Field::Brand, "brand vendor manufacturer marke hersteller marque marca merk"),
    (Field::Description, "description productdescription product2description itemdescription \
        bodyhtml body beschreibung descripcion descrizione omschrijving"),
    (Field::VariantOf, "variantof handle urlhandle parentcode parentsku"),
    (Field::VariantOfName, "variantofname parentname"),
    (Field::Variant, "variant variantname varianttitle variationname variation option1value"),
    (Field::Option2, "option2 option2value"),
    (Field::Option3, "option3 option3value"),
];

#[rustfmt::skip]
const CUSTOMER_HEADERS: &[Headers] = &[
    (Field::Code, "code customercode customerid customernumber customerno squarecustomerid \
        contactid referenceid kundennummer id"),
    (Field::Name, "name fullname customername contactname customer contact"),
    (Field::FirstName, "firstname givenname forename first vorname prenom nombre voornaam"),
    (Field::LastName, "lastname surname familyname last nachname nom apellido apellidos achternaam"),
    (Field::Email, "email emailaddress customeremail mail emailadresse courriel correo"),
    (Field::Phone, "phone phonenumber telephone tel businessphone defaultaddressphone telefon \
        telefono telefoon"),
    (Field::Mobile, "mobile mobilephone mobilenumber cell cellphone handy"),
    (Field::Company, "company companyname accountname defaultaddresscompany organisation \
        organization firma societe empresa"),
    (Field::Street, "street streetaddress streetaddress1 address address1 addressline1 \
        mailingstreet defaultaddressaddress1 straße strasse adresse direccion"),
    (Field::Street2, "street2 streetaddress2 address2 addressline2 defaultaddressaddress2"),
    (Field::City, "city town suburb mailingcity defaultaddresscity ort stadt ville ciudad"),
    (Field::State, "state province stateprovince region county mailingstate mailingstateprovince \
        provincecode defaultaddressprovincecode"),
    (Field::PostalCode, "postalcode postcode zip zipcode zippostalcode mailingpostalcode \
        mailingzippostalcode defaultaddresszip plz codepostal codigopostal"),
    (Field::Country, "country mailingcountry countrycode defaultaddresscountrycode land pays pais"),
];

impl Kind {
    pub(crate) const ALL: [Self; 2] = [Self::Products, Self::Customers];

    /// The fields that such a file can fill, for a preview to offer.
    pub fn fields(self) -> impl Iterator<Item = Field> {
        self.headers().iter().map(|(field, _)| *field)
    }

    /// The field that a folded header names, and its rank among that field's headers.
    pub(crate) fn recognise(self, header: &str) -> Option<(Field, usize)> {
        // Square ends this one with the shop's name.
        let stock = "currentquantity";
        let header = if header.starts_with(stock) {
            stock
        } else {
            header
        };
        self.headers().iter().find_map(|(field, names)| {
            let names = Some(names).filter(|names| names.contains(header))?;
            Some((*field, names.split(' ').position(|name| name == header)?))
        })
    }

    fn headers(self) -> &'static [Headers] {
        match self {
            Self::Products => PRODUCT_HEADERS,
            Self::Customers => CUSTOMER_HEADERS,
        }
    }
}

impl Field {
    pub(crate) const COUNT: usize = Self::Country as usize + 1;

    /// The field in plain words, such as `tax rate`. [`FromStr`] reads it back.
    pub fn label(self) -> &'static str {
        match self {
            Self::Code => "code",
            Self::Name => "name",
            Self::Price => "price",
            Self::Barcode => "barcode",
            Self::Category => "category",
            Self::Stock => "stock",
            Self::Unit => "unit",
            Self::Taxable => "taxable",
            Self::TaxRate => "tax rate",
            Self::Cost => "cost",
            Self::Brand => "brand",
            Self::Description => "description",
            Self::VariantOf => "variant of",
            Self::VariantOfName => "variant of name",
            Self::Variant => "variant",
            Self::Option2 => "option 2",
            Self::Option3 => "option 3",
            Self::FirstName => "first name",
            Self::LastName => "last name",
            Self::Email => "email",
            Self::Phone => "phone",
            Self::Mobile => "mobile",
            Self::Company => "company",
            Self::Street => "street",
            Self::Street2 => "street 2",
            Self::City => "city",
            Self::State => "state",
            Self::PostalCode => "postal code",
            Self::Country => "country",
        }
    }
}

impl FromStr for Field {
    type Err = Error;

    /// Reads a field's label or its serialised name.
    fn from_str(text: &str) -> Result<Self> {
        (Kind::ALL.into_iter().flat_map(Kind::fields))
            .find(|field| fold(field.label()) == fold(text))
            .ok_or_else(|| Error::UnknownField(excerpt(text)))
    }
}
