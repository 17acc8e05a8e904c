package org.invoicerelay.profile.draft;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Meaning;

/** What a heading suggests about a column of numbers. The first that fits wins. */
enum Figure {
    /** Money that is not the customer's business, or not in the invoice's currency. */
    ASIDE(
            ".*((base|company|home|local)currency|margin|profit|commission|purchase|costprice|cogs|stock|listprice|msrp|rrp|compareat|limit).*"),
    SUBTOTAL(
            ".*(subtotal|untaxed|nettotal|totalnet|zwischensumme|aratoplam).*|(net|taxable)(amount|value)?|netto(betrag)?|totalht"),
    GRAND_TOTAL(
            "(grand|invoice|document|order|final)total|total(payable|invoiced?|ttc|topay)|(invoice|payable)amount|amount(payable|topay)|payable|topay|geneltoplam|(gesamt|rechnungs|end)betrag|(итого)?коплате|ยอดรวมทั้งสิ้น"),
    TOTAL(
            "total(amount|price|value|sum|signed|gross)?|amounttotal|gross(amount|total)?|brutto(betrag)?|toplam|summe|gesamt|итого|всего|ยอดรวม|нийт(дүн)?"),
    AMOUNT("amount(onecolumn)?|sum|value|сумма|tutar|betrag|montant|importe|จำนวนเงิน"),
    SHIPPING_TAX("(shipping|freight|delivery).*(tax|vat|gst).*"),
    SHIPPING(".*(shipping|freight|postage|delivery|carriage|доставка|kargo|versand).*"),
    DISCOUNT(".*(discount|rebate|coupon|скидка|indirim|iskonto|rabatt|remise|descuento|ส่วนลด).*|disc%?"),
    TAX(".*(tax|vat|gst|ндс|kdv|mwst|ภาษี).*|(iva|tva|ust|btw)%?"),
    ADJUSTMENT(".*(round|adjust|surcharge|handling|gratuity|levy|othercharges|fee).*|tips?"),
    QUANTITY(
            "(line)?(item)?(quantity|qty)(ordered|invoiced)?|hours|units|кол(ичест)?во|miktar|adet|จำนวน|тоо|menge|anzahl|quantité|cantidad"),
    PRICE(
            "(line)?(unit|item|sales|selling|hourly|net|gross)?(price|rate|cost)(each|perunit)?|unitamount|цена|(birim)?fiyat|ราคาต่อหน่วย|үнэ|(einzel)?preis|prix(unitaire)?|precio(unitario)?"),
    LINE_AMOUNT("(line|item|row)(net|gross)?(amount|total|net|gross|value)|ext(ended)?(price|amount)"),
    /** What is left to pay, which serves as the total where there is no other. */
    DUE("(?!)"),
    /** A payment, a code, a date. */
    NONE("(?!)"),
    UNKNOWN(".*");

    private static final Pattern WITH_TAX = Pattern.compile("(.+?)(inc|incl|including|with|after)(tax|vat|gst)");
    private static final Pattern WITHOUT_TAX =
            Pattern.compile("(.+?)(ex|exc|excl|excluding|without|before)(tax|vat|gst)");

    private final Pattern keys;

    Figure(String keys) {
        this.keys = Pattern.compile(keys);
    }

    static Figure of(String heading) {
        String own = heading.replaceFirst("^lines/", "");
        String key = Headers.key(own);
        Meaning meaning = Meaning.of(own);
        if (meaning == Meaning.DUE) {
            return DUE;
        } else if (meaning != Meaning.MONEY
                && meaning != Meaning.UNKNOWN
                && !SUBTOTAL.keys.matcher(key).matches()
                && !key.equals("taxes")) {
            return NONE;
        }
        Matcher with = WITH_TAX.matcher(key);
        Matcher without = WITHOUT_TAX.matcher(key);
        String stem = without.matches() ? without.group(1) : with.matches() ? with.group(1) : key;
        Figure figure = Stream.of(values())
                .filter(one -> one.keys.matcher(stem).matches())
                .findFirst()
                .orElse(UNKNOWN);
        if (figure.rankAsTotal() > 0 && without.matches()) {
            return SUBTOTAL;
        }
        return figure == TOTAL && with.matches() ? GRAND_TOTAL : figure;
    }

    static boolean saysWithTax(String heading) {
        return WITH_TAX.matcher(Headers.key(heading)).matches()
                || Headers.key(heading).startsWith("gross");
    }

    static boolean saysWithoutTax(String heading) {
        return WITHOUT_TAX.matcher(Headers.key(heading)).matches()
                || Headers.key(heading).startsWith("net");
    }

    static boolean saysRate(String heading) {
        return Headers.key(heading).matches(".*(%|rate|percent|pct|orani|satz|taux|อัตรา).*");
    }

    boolean isArithmetic() {
        return this != NONE && this != UNKNOWN && this != ASIDE;
    }

    /** How plainly it names what the customer owes. */
    int rankAsTotal() {
        return switch (this) {
            case GRAND_TOTAL -> 3;
            case TOTAL -> 2;
            case AMOUNT, DUE -> 1;
            default -> 0;
        };
    }
}
