package org.invoicerelay.provider;

import com.google.i18n.phonenumbers.NumberParseException;
import com.google.i18n.phonenumbers.PhoneNumberUtil;
import com.google.i18n.phonenumbers.Phonenumber.PhoneNumber;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Remote;
import org.jspecify.annotations.Nullable;

/** Phone numbers as people type them. */
public final class Phones {
    private Phones() {}

    /** The 8XXXXXXXXXX form used in Kazakhstan, or null if the text is not a number of the +7 zone. */
    public static @Nullable String kazakh(@Nullable String typed) {
        // Letters would be read as keypad digits, and a second number as an extension.
        if (typed == null || !typed.matches("[\\d\\h()+.\\p{Pd}]+")) {
            return null;
        }
        try {
            PhoneNumber number = PhoneNumberUtil.getInstance().parse(typed, "KZ");
            String national = Long.toString(number.getNationalNumber());
            return number.getCountryCode() == 7 && national.length() == 10 ? "8" + national : null;
        } catch (NumberParseException e) {
            return null;
        }
    }

    public static void requireKazakh(Document document, Faults faults) {
        if (document.has("customer_phone") && kazakh(document.text("customer_phone")) == null) {
            faults.add("customer_phone", "is not a Kazakh phone number such as +7 700 123 45 67");
        }
    }

    /** False only if both have a Kazakh number and these differ. */
    public static boolean agree(Document document, Remote remote) {
        String ours = kazakh(document.text("customer_phone"));
        String theirs = kazakh(remote.text("customer"));
        return ours == null || theirs == null || ours.equals(theirs);
    }
}
