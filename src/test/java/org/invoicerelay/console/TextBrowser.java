package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.invoicerelay.rig.Rig;
import org.jsoup.Connection;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.FormElement;

/** A browser without scripts or layout, which needs nothing installed. */
final class TextBrowser implements Screen {
    private final Connection session =
            Jsoup.newSession().ignoreHttpErrors(true).maxBodySize(0).timeout((int) Rig.PATIENCE.toMillis());
    private final Deque<Connection.Response> history = new ArrayDeque<>();
    private Document page;
    private boolean isTyping;

    @Override
    public void open(String address) {
        show(request(
                page == null ? address : URI.create(address()).resolve(address).toString()));
    }

    private Connection request(String address) {
        return session.newRequest(address).header("Accept", "text/html");
    }

    private void show(Connection request) {
        try {
            history.push(request.execute());
            page = history.element().parse();
            page.select("option:not([value])").forEach(option -> option.val(option.text()));
            isTyping = false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        page.select("meta[http-equiv=refresh]")
                .forEach(meta -> open(meta.attr("content").replaceFirst(".*?url=", "")));
    }

    @Override
    public String address() {
        return page.location();
    }

    @Override
    public void press(String label) {
        Element control = control(label);
        show(control.is("a") ? request(control.absUrl("href")) : submission(control));
    }

    /** Presses a button twice without waiting for the first answer, and gives the path that it posts to. */
    String doubleClick(String label) {
        Connection first = submission(control(label));
        Connection second = submission(control(label));
        String path = first.request().url().getPath();
        CompletableFuture<Void> abandoned = CompletableFuture.runAsync(
                () -> {
                    try {
                        first.followRedirects(false).execute().readFully();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                task -> new Thread(task).start());
        show(second);
        abandoned.join();
        return path;
    }

    private Element control(String label) {
        return page.select("a, button").stream()
                .filter(one ->
                        one.text().startsWith(label) || one.attr("aria-label").equals(label))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + label + " in: " + text()));
    }

    private Connection submission(Element button) {
        FormElement form = (FormElement) button.closest("form");
        assertThat(button.hasAttr("formnovalidate") ? List.<Element>of() : form.select("[required]"))
                .allMatch(field -> field.is("[type=checkbox]")
                        ? field.hasAttr("checked")
                        : !field.val().isEmpty());
        Connection request = request(button.hasAttr("formaction") ? button.absUrl("formaction") : form.absUrl("action"))
                .method(form.attr("method").equals("post") ? Connection.Method.POST : Connection.Method.GET);
        for (Connection.KeyVal field : form.formData()) {
            if (form.select("[type=file]").attr("name").equals(field.key())) {
                request.data(field.key(), Path.of(field.value()).getFileName().toString(), contentOf(field.value()));
            } else if (form.select("button").stream()
                            .noneMatch(one -> one.attr("name").equals(field.key()))
                    || form.select("input").stream()
                            .anyMatch(one -> one.attr("name").equals(field.key()))) {
                request.data(field.key(), field.value());
            }
        }
        return button.hasAttr("name") ? request.data(button.attr("name"), button.val()) : request;
    }

    private static InputStream contentOf(String file) {
        try {
            return new ByteArrayInputStream(Files.readAllBytes(Path.of(file)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void tick(String label) {
        Element box = page.select("[type=checkbox]").stream()
                .filter(one -> one.attr("aria-label").equals(label)
                        || (one.parent().is("label") && one.parent().text().contains(label)))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no box " + label + " in: " + text()));
        box.attr("checked", !box.hasAttr("checked"));
        isTyping = true;
    }

    @Override
    public void choose(String field, String option) {
        field(field)
                .select("option")
                .forEach(one -> one.attr("selected", one.text().equals(option)));
        assertThat(field(field).select("[selected]")).hasSize(1);
    }

    @Override
    public void type(String field, String text) {
        field(field).val(text);
        isTyping = true;
    }

    @Override
    public String valueOf(String field) {
        return field(field).val();
    }

    private Element field(String name) {
        return page.select("main").select("input:not([type=hidden]), select, textarea").stream()
                .filter(one ->
                        one.attr("name").equals(name) || one.attr("aria-label").equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no field " + name + " in: " + text()));
    }

    @Override
    public String text() {
        Element main = page.expectFirst("main").clone();
        main.select("details:not([open]) > :not(summary)").remove();
        return main.text();
    }

    @Override
    public void reload() {
        Connection.Response last = history.pop();
        assertThat(last.method())
                .as("a browser would offer to post the form again")
                .isEqualTo(Connection.Method.GET);
        show(request(last.url().toString()));
    }

    @Override
    public void back() {
        history.pop();
        reload();
    }

    /** Where a script would keep the page up to date, it is reloaded until it shows them. */
    @Override
    public void see(String... texts) {
        if (isTyping || page.select("[data-live]").isEmpty()) {
            assertThat(text()).contains(texts);
        } else if (!Stream.of(texts).allMatch(text()::contains)) {
            Rig.eventually(() -> {
                reload();
                assertThat(text()).contains(texts);
            });
        }
    }
}
