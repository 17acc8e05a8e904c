package org.invoicerelay.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tells the Windows code pages of the product's markets apart by whether the words are well formed in each. General
 * detectors always name a best guess and lack Thai; this names a page only when no other reading is plausible.
 */
final class CodePages {
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{M}]+");
    private static final Pattern RUSSIAN_WORD = Pattern.compile("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+|(?:[А-ЯЁ]+[а-яё]+){1,3}");
    /** Marks sit on a consonant, and a leading vowel stands before one. */
    private static final Pattern THAI_WORD =
            Pattern.compile("(?:[A-Za-z]++|[เแโใไ]?[ก-ฮ][ัิ-ฺ็]?[่-ํ]?[ะาำๅ]{0,2}|[ๆฯ])++");

    private static final String SIGNS = "€£¥฿№°©®™«»“”„‘’–—…•·×§½¼²³\u00a0";
    private static final String TURKISH_ONLY = "ğĞıİşŞ";
    /** These have the same bytes in windows-1250, -1252 and -1254. */
    private static final String COMMON_LATIN = "äöüßéçáíóúâîôëÄÖÜÉÇÁÍÓÚÂÎÔË";

    private static final int ENOUGH_LETTERS = 12;

    private CodePages() {}

    static Optional<Charset> recognise(byte[] words) {
        Map<String, Predicate<String>> tests = Map.of(
                "windows-1251",
                CodePages::isRussian,
                "windows-874",
                CodePages::isThai,
                "windows-1254",
                text -> count(text, TURKISH_ONLY) >= 2 && isLatin(text, TURKISH_ONLY + "çÇöÖüÜâÂîÎû"),
                "windows-1252",
                text -> isLatin(text, COMMON_LATIN));
        if (holdsUtf8(words)) {
            return Optional.empty();
        }
        List<Charset> plausible = tests.entrySet().stream()
                .filter(test -> {
                    String text = new String(words, Charset.forName(test.getKey()));
                    return text.chars()
                                    .allMatch(c -> c < 128
                                            || SIGNS.indexOf(c) >= 0
                                            || Character.isLetterOrDigit(c)
                                            || Character.getType(c) == Character.NON_SPACING_MARK)
                            && test.getValue().test(text);
                })
                .map(test -> Charset.forName(test.getKey()))
                .toList();
        return plausible.size() == 1 ? Optional.of(plausible.get(0)) : Optional.empty();
    }

    /** A UTF-8 file with a damaged or foreign part: no single charset reads it. */
    private static boolean holdsUtf8(byte[] words) {
        String text = new String(words, UTF_8);
        return Stream.of(text.split(" ", -1)).anyMatch(word -> word.length() > 3 && word.indexOf(0xFFFD) < 0);
    }

    private static boolean isRussian(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        long letters = lower.chars().filter(Character::isLetter).count();
        long vowels = count(lower, "аеёиоуыэюя");
        return letters >= ENOUGH_LETTERS
                && words(text).allMatch(word -> RUSSIAN_WORD.matcher(word).matches())
                && count(text, "аеиоуыэя") > 0
                && vowels * 100 >= letters * 30
                && vowels * 100 <= letters * 58
                && count(lower, "оеаинтсрлвкм") * 100 >= letters * 58;
    }

    private static boolean isThai(String text) {
        long letters = text.chars().filter(c -> c >= 'ก' && c <= '๎').count();
        long marks = text.chars()
                .filter(c -> Character.getType(c) == Character.NON_SPACING_MARK)
                .count();
        return letters >= ENOUGH_LETTERS
                && marks * 12 >= letters
                // Chinese and Korean bytes often spell well-formed Thai, but with its rarest letters.
                && count(text, "านรอกเงมยลวดทสตะปบคหจชพขำแไใีิุูื่้ั์") * 100 >= letters * 75
                && words(text).allMatch(word -> THAI_WORD.matcher(word).matches());
    }

    /** In Latin text, accented letters are a few among plain ones. */
    private static boolean isLatin(String text, String accented) {
        long plain = text.chars().filter(c -> c < 128 && Character.isLetter(c)).count();
        long others =
                text.chars().filter(c -> c >= 128 && Character.isLetter(c)).count();
        return others == count(text, accented)
                && plain >= others
                && (others > 0 || count(text, "\u00a0–—“”‘’«»") == count(text, SIGNS));
    }

    private static Stream<String> words(String text) {
        return NOT_A_LETTER.splitAsStream(text).filter(word -> word.chars().anyMatch(c -> c >= 128));
    }

    private static long count(String text, String characters) {
        return text.chars().filter(c -> characters.indexOf(c) >= 0).count();
    }
}
