package org.invoicerelay.provider;

import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.internal.file.ErrorPart;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** One entry of {@code errors}. */
record ErrorRule(ErrorPart rule) {
    private static final Pattern POINTER = Pattern.compile("\\{(/[^{}]*)}");

    boolean matches(Reply reply) {
        List<String> statuses = rule.status();
        return (statuses.isEmpty()
                        || statuses.contains(Integer.toString(reply.status()))
                        || statuses.contains(reply.status() / 100 + "xx"))
                && new Condition(rule.when()).holdsFor(reply.json())
                && (rule.matches().isEmpty()
                        || Pattern.compile(rule.matches().get())
                                .matcher(reply.words())
                                .find());
    }

    Verdict verdict(Mapping mapping, Operation operation, Reply reply) {
        String words = words(reply);
        return switch (rule.verdict()) {
            case "accepted" -> {
                Verdict verdict =
                        HttpVerdicts.judge(mapping, operation, new Reply(200, reply.text(), reply.json(), null));
                yield rule.advice().isPresent() && operation.reply() == null
                        ? new Verdict.Accepted(new Remote(Json.object(), reply.json()), words)
                        : verdict;
            }
            case "rejected" -> new Verdict.Rejected(words);
            case "not_found" -> new Verdict.Rejected(words, true);
            case "not_taken" -> new Verdict.NotTaken(words, waitFor(reply), false);
            case "throttled" -> new Verdict.NotTaken(words, waitFor(reply), true);
            case "account_refused" -> new Verdict.AccountRefused(words);
            default -> {
                String id = rule.id()
                        .map(pointer -> Json.text(reply.json().at(pointer)))
                        .orElse(null);
                yield new Verdict.Unknown(id == null ? words : words + "; its id is " + id, id);
            }
        };
    }

    private String words(Reply reply) {
        String code = new Condition(rule.when()).codeIn(reply.json());
        String words = rule.message().isPresent()
                ? POINTER.matcher(rule.message().get())
                        .replaceAll(found -> Matcher.quoteReplacement(Words.oneLine(
                                Words.shorten(reply.json().at(found.group(1)).asText(), 500))))
                : reply.words().contains(code) ? reply.words() : reply.words() + " (" + Words.shorten(code, 60) + ")";
        return rule.advice().isPresent() ? words + "; " + rule.advice().get() : words;
    }

    private @Nullable Duration waitFor(Reply reply) {
        String wait = rule.waitFor();
        if (reply.retryAfter() == null && rule.defaultWait().isPresent()) {
            return DurationStyle.SIMPLE.parse(rule.defaultWait().get());
        } else if (!wait.startsWith("/")) {
            return wait.isEmpty() ? reply.retryAfter() : DurationStyle.SIMPLE.parse(wait);
        }
        long seconds = reply.json().at(wait).asLong(-1);
        return seconds < 0 ? reply.retryAfter() : Duration.ofSeconds(seconds);
    }
}
