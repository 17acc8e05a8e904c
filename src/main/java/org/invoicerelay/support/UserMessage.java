package org.invoicerelay.support;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A message for a person. Terminals, files and programs get its text. A page replaces the parts of it that carry a code.
 *
 * @param spans those parts, in order
 */
public record UserMessage(String text, List<Span> spans) {
    public static final UserMessage EMPTY = new UserMessage("", List.of());

    public record Span(int start, int end, Phrase code, List<String> arguments) {}

    /** Joins messages, phrases and plain text. */
    public static UserMessage of(Object... parts) {
        StringBuilder text = new StringBuilder();
        List<Span> spans = new ArrayList<>(0);
        for (Object part : parts) {
            Object piece = part instanceof Phrase phrase ? phrase.with() : part;
            if (piece instanceof UserMessage message) {
                int at = text.length();
                message.spans.forEach(
                        span -> spans.add(new Span(at + span.start, at + span.end, span.code, span.arguments)));
            }
            text.append(piece);
        }
        return new UserMessage(text.toString(), spans);
    }

    public static UserMessage join(String separator, List<UserMessage> messages) {
        return of(messages.stream()
                .flatMap(one -> Stream.of(separator, one))
                .skip(1)
                .toArray());
    }

    public boolean isEmpty() {
        return text.isEmpty();
    }

    public boolean has(Phrase phrase) {
        return !spans.isEmpty() && spans.stream().anyMatch(span -> span.code == phrase);
    }

    public String onPage() {
        return rewrite(UnaryOperator.identity(), span -> of(span.code.onPage(span.arguments))).text;
    }

    public UserMessage without(Predicate<Phrase> unwanted) {
        return rewrite(
                UnaryOperator.identity(),
                span -> unwanted.test(span.code) ? EMPTY : span.code.with(span.arguments.toArray(String[]::new)));
    }

    /** A coded part that has such text becomes plain. */
    public UserMessage replacing(Pattern unwanted, String replacement) {
        UnaryOperator<String> replace =
                part -> unwanted.matcher(part).replaceAll(Matcher.quoteReplacement(replacement));
        return rewrite(replace, span -> {
            String part = text.substring(span.start, span.end);
            return unwanted.matcher(part).find()
                    ? of(replace.apply(part))
                    : new UserMessage(part, List.of(new Span(0, part.length(), span.code, span.arguments)));
        });
    }

    /** Without line breaks and terminal escapes. */
    public UserMessage oneLine() {
        return rewrite(Words::oneLine, span -> {
            String part = Words.oneLine(text.substring(span.start, span.end));
            return new UserMessage(part, List.of(new Span(0, part.length(), span.code, span.arguments)));
        });
    }

    private UserMessage rewrite(UnaryOperator<String> plain, Function<Span, UserMessage> coded) {
        List<Object> parts = new ArrayList<>();
        int at = 0;
        for (Span span : spans) {
            parts.add(plain.apply(text.substring(at, span.start)));
            parts.add(coded.apply(span));
            at = span.end;
        }
        parts.add(plain.apply(text.substring(at)));
        return of(parts.toArray());
    }

    /** The spans as JSON, to be stored beside the text; null if there are none. */
    public @Nullable String codes() {
        return spans.isEmpty() ? null : Json.write(spans);
    }

    /** Codes that do not fit the text, as after an edit by hand, are left out. */
    public static UserMessage stored(String text, @Nullable String codes) {
        List<Span> spans = codes == null ? List.of() : List.of(Json.read(codes, Span[].class));
        return new UserMessage(text, spans.stream().allMatch(span -> span.end <= text.length()) ? spans : List.of());
    }

    @JsonValue
    @Override
    public String toString() {
        return text;
    }
}
