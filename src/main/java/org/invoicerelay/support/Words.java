package org.invoicerelay.support;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.nio.file.FileSystemException;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Phrases that messages are built from. */
public final class Words {
    private static final int QUOTED_LENGTH = 60;
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}+");

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Words() {}

    /** A user's value as a message shows it: quoted, on one line, and short. */
    public static String quote(String value) {
        return '"' + oneLine(shorten(value, QUOTED_LENGTH)) + '"';
    }

    /** Removes line breaks and terminal escapes. */
    public static String oneLine(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    public static String shorten(String text, int length) {
        if (text.length() <= length) {
            return text;
        }
        int end = Character.isHighSurrogate(text.charAt(length - 2)) ? length - 2 : length - 1;
        return text.substring(0, end) + "…";
    }

    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    public static String amount(BigDecimal amount) {
        return String.format(Locale.ROOT, "%,." + Math.max(0, amount.scale()) + "f", amount);
    }

    public static String time(Instant time) {
        return TIME.format(time);
    }

    public static String duration(Duration duration) {
        long seconds = Math.max(1, (duration.toMillis() + 999) / 1000);
        return seconds < 120 ? seconds + " s" : seconds < 7200 ? seconds / 60 + " min" : seconds / 3600 + " h";
    }

    public static int distance(String one, String other) {
        return new DamerauLevenshteinDistance().apply(one, other);
    }

    public static Optional<String> nearest(String word, Collection<String> known) {
        String typed = shorten(word, QUOTED_LENGTH);
        return known.stream().sorted().min(Comparator.comparingInt(candidate -> distance(typed, candidate)));
    }

    /** A clause to append to a message about an unknown name. */
    public static String suggestion(String word, Collection<String> known) {
        return nearest(word, known).map(name -> "; the nearest is " + name).orElse("");
    }

    /** The message of the innermost cause, which is the one that names what went wrong. */
    public static String cause(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null && !(root instanceof Refusal)) {
            root = root.getCause();
        }
        String message = requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
        return root instanceof FileSystemException file && file.getReason() == null
                ? message + " (" + root.getClass().getSimpleName().replace("Exception", "") + ")"
                : message;
    }

    /** One spelling of a name, whatever its case, spacing or Unicode form. There and back, so that the Turkish i's are one letter. */
    public static String fold(String text) {
        StringBuilder folded = new StringBuilder(text.length());
        Normalizer.normalize(text, Normalizer.Form.NFC).codePoints().forEach(letter -> {
            if (!Character.isWhitespace(letter) && !Character.isSpaceChar(letter)) {
                folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(letter)));
            } else if (!folded.isEmpty() && folded.charAt(folded.length() - 1) != ' ') {
                folded.append(' ');
            }
        });
        return folded.toString().strip();
    }
}
