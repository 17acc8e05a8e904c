package org.invoicerelay.cell;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.invoicerelay.document.Money;
import org.jspecify.annotations.Nullable;

/** What the name of a tax, such as "20% (VAT on Income)" or "Exempt", says about its rate. */
public final class TaxName {
    private static final Pattern RATE = Pattern.compile("(?<![\\d.,-])(\\d{1,2}(?:[.,]\\d{1,4})?) ?%");
    private static final Pattern NONE = Pattern.compile(
            "(?iu).*(exempt|zero.?rated|out of scope|non.?taxable|not taxable|без ндс).*|(no|without) (vat|tax|gst)|(vat|tax|gst) free.*|bas excluded|non|none|no|n|false|0|-|ไม่มี");
    private static final Pattern UNUSUAL =
            Pattern.compile("(?iu)\\bincl?\\b|includ|inclus|reverse|withh|wht|\\bttc\\b|\\bwh\\b|retenc|\\b(eu|ex)\\b");

    private static final Pattern REVERSE_CHARGE = Pattern.compile("(?i)reverse.?charge|\\brc\\b");

    private TaxName() {}

    /** Null if it names no rate, or several. Under a reverse charge the customer accounts for the tax, so none is billed. */
    public static @Nullable BigDecimal rate(String name) {
        if (isReverseCharge(name)) {
            return BigDecimal.ZERO;
        }
        List<String> rates =
                RATE.matcher(name).results().map(rate -> rate.group(1)).toList();
        if (rates.size() == 1) {
            return Money.plain(new BigDecimal(rates.get(0).replace(',', '.')));
        }
        return rates.isEmpty() && NONE.matcher(name).matches() ? BigDecimal.ZERO : null;
    }

    public static boolean isReverseCharge(String name) {
        return REVERSE_CHARGE.matcher(name).find();
    }

    public static boolean isNoTax(String name) {
        BigDecimal rate = rate(name);
        return rate != null && rate.signum() == 0;
    }

    /** Whether the tax may be inside the price, withheld, or the customer's own to pay. */
    public static boolean mayNotBeAdded(String name) {
        return !isNoTax(name) && UNUSUAL.matcher(name).find();
    }
}
