package org.invoicerelay.profile;

import static java.util.Objects.requireNonNull;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.Numeral;
import org.invoicerelay.cell.TaxName;
import org.invoicerelay.cell.TypedDate;

/** What a heading that no profile maps may say about a bill, and which of its cells say it. */
public enum Meaning {
    /** Something was paid, credited, withheld or called off. */
    SETTLED(
            "(?!.*unpaid).*(paid|paymentsmade|payments?received|amountreceived|(credits?|payments?)applied|amountcredited|writeoff|writtenoff|prepayment|refunded)(amount|total|todate)?"
                    + "|(is|total|already|date|fully)?paid(todate|date|on|at|ondate)?|payments?|(last)?paymentdate|(deposit|(total)?advance)(paid|amount)?"
                    + "|(is)?(void(ed)?|cancell?ed|reversed|draft|return|creditnote)(at|on|date)?|(withholding(tax)?|wht|tds|retention)(amount|rate|percent(age)?|%)?"
                    + "|оплачено|ödenen(tutar)?|bezahlt|pagado|payé|ชำระแล้ว"),
    /** What is left to pay. */
    DUE(
            "(invoice|total)?(amountdue|dueamount|(open|outstanding|remaining)?balance(due)?|outstanding(amount)?|amountoutstanding|amountresidual|remaining(amount)?)(signed)?|totaldue|(amount)?unpaid(amount)?|остаток|kalan(tutar)?"),
    STATUS(".*(status|paymentstate)|статус|durum|estado|statut|สถานะ"),
    /** A type of document, or a word such as State that often means something else. */
    KIND("(invoice|document|doc|transaction|move|voucher|entry)?(type|kind|state)"),
    /** The side of a booking, in an export of a general ledger. */
    SIDE("account(group|type|class)"),
    /** Whether or how a line is taxed, in words. */
    TAXED("(item|line)?((tax|vat|gst)(type|code|name|group|class)|taxable|taxes)"),
    /** A number that counts no money. */
    LABEL(
            ".*(id|no|nr|number|#|code|date|phone|mobile|fax|zip|terms|termslabel|days|account|address|name|notes?|memo|description|reference|sku|weight|latitude|longitude|exchangerate)"),
    MONEY(
            ".*(amount|total|tax|vat|gst|discount|rebate|fee|charge|shipping|freight|postage|delivery|price|rate|percent|%|round|adjust|levy|duty|credit|coupon|gratuity|quantity|qty"
                    + "|сумма|скидка|ндс|доставка|tutar|indirim|iskonto|kdv|rabatt|mwst|versand|betrag|remise|montant|descuento|importe|ภาษี|ส่วนลด).*|tips?|iva|tva|handling"),
    UNKNOWN(".*");

    private static final Pattern NOT_OWED = Pattern.compile(
            "(fully|partially|partly|part|over)?(paid|refunded|credited)|partial(payment)?|inpayment|closed|settled|draft|void(ed)?|deleted|cancell?ed|cancel|reversed|return(ed)?"
                    + "|writtenoff|writeoff|baddebt|uncollectible|(pending|awaiting)approval|rejected|disputed|.*(creditnote|creditmemo|refund|overpayment|prepayment).*"
                    + "|credit|payment|quot(e|ation)|estimate|proforma(invoice)?|vendorbill|ininvoice|(частично)?оплачено?|черновик|отмен[её]но?|ödendi|taslak|iptal"
                    + "|bezahlt|entwurf|storniert|gutschrift|payée?|brouillon|annulée?|avoir|pagad[oa]|borrador|anulad[oa]|ชำระแล้ว|ร่าง|ยกเลิก");
    private static final Pattern OWED = Pattern.compile(
            "open|sent|unsent|notsent|viewed|unpaid|notpaid|overdue|pastdue|due|posted|issued|approved|authori[sz]ed|submitted|awaitingpayment|outstanding|pending|final(i[sz]ed)?|неоплачено?|offen");
    private static final Pattern LIKE_MONEY = Pattern.compile(".*[.,]\\d{1,2}");

    private final Pattern keys;

    Meaning(String keys) {
        this.keys = Pattern.compile(keys);
    }

    public static Meaning of(String heading) {
        String key = Headers.key(heading);
        return Stream.of(values())
                .filter(meaning -> meaning.keys.matcher(key).matches())
                .findFirst()
                .orElse(UNKNOWN);
    }

    /** Whether the cell says that the invoice is not owed in full, which no total can disprove. */
    public boolean forbids(String cell) {
        return switch (this) {
            case SETTLED ->
                isFigure(cell)
                        || TypedDate.of(cell) != null
                        || CellReader.isYes(cell)
                        || NOT_OWED.matcher(Headers.key(cell)).matches();
            case STATUS, KIND -> NOT_OWED.matcher(Headers.key(cell)).matches();
            default -> false;
        };
    }

    /** Whether the cell may change what is owed. */
    public boolean touches(String cell) {
        return !cell.isEmpty()
                && switch (this) {
                    case SETTLED, KIND -> forbids(cell);
                    case DUE -> Numeral.of(cell) != null;
                    case STATUS -> !OWED.matcher(Headers.key(cell)).matches();
                    case SIDE -> Headers.key(cell).matches(".*(asset|receivable|liabilit|expense|bank).*");
                    case TAXED -> !TaxName.isNoTax(cell);
                    case LABEL -> false;
                    case MONEY -> isFigure(cell) || (cell.contains("%") && !TaxName.isNoTax(cell));
                    case UNKNOWN ->
                        isFigure(cell)
                                && (!requireNonNull(Numeral.of(cell)).unit().isEmpty()
                                        || LIKE_MONEY.matcher(cell).matches());
                };
    }

    private static boolean isFigure(String cell) {
        Numeral numeral = cell.isEmpty() ? null : Numeral.of(cell);
        return numeral != null
                && (numeral.fits('.') || numeral.fits(','))
                && numeral.digits().chars().anyMatch(digit -> digit >= '1' && digit <= '9');
    }
}
