package org.invoicerelay.profile;

import java.text.Normalizer;
import java.util.List;

/** Compares column headings the way people do: without regard to case, spaces, stars or hyphens. */
public final class Headers {
    private Headers() {}

    public static String key(String heading) {
        StringBuilder key = new StringBuilder(heading.length());
        for (char c : Normalizer.normalize(heading, Normalizer.Form.NFC).toCharArray()) {
            if (c == 'İ' || c == 'ı') {
                key.append('i');
            } else if (Character.isLetterOrDigit(c)
                    || c == '#'
                    || c == '%'
                    || Character.getType(c) == Character.NON_SPACING_MARK) {
                key.append(Character.toLowerCase(c));
            }
        }
        return key.toString();
    }

    public static List<String> keys(List<String> headings) {
        return headings.stream().map(Headers::key).toList();
    }
}
