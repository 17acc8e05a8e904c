package org.invoicerelay.profile.vocabulary;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/** Splits a text into its words, whatever their case, accents and punctuation. */
final class Folding {
    private Folding() {}

    static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        char before = ' ';
        for (char c : Normalizer.normalize(text, Normalizer.Form.NFKD).toCharArray()) {
            if (c >= 0x300 && c <= 0x36F) {
                continue;
            }
            boolean sign = c == '%' || c == '#';
            boolean inWord = Character.isLetterOrDigit(c) || Character.getType(c) == Character.NON_SPACING_MARK;
            if (!inWord
                    || (Character.isUpperCase(c) && Character.isLowerCase(before))
                    || Character.isDigit(c) != Character.isDigit(before)
                    || isThai(c) != isThai(before)) {
                end(word, words);
            }
            if (sign) {
                words.add(String.valueOf(c));
            } else if (inWord) {
                word.append(c == 'ß' ? "ss" : String.valueOf(c == 'ı' ? 'i' : Character.toLowerCase(c)));
            }
            before = c;
        }
        end(word, words);
        return words;
    }

    /** Thai is written without spaces between its words. */
    static boolean isThai(char c) {
        return c >= 0xE00 && c <= 0xE7F;
    }

    private static void end(StringBuilder word, List<String> words) {
        if (!word.isEmpty()) {
            words.add(word.toString());
            word.setLength(0);
        }
    }
}
