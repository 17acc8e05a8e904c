package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Writer;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.results.SheetWriter;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.ResourceBundleMessageSource;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;

/** What every page shares. */
@ControllerAdvice(annotations = Controller.class)
final class Pages {
    private final Relay relay;
    private final Rehearsal rehearsal;

    Pages(Relay relay, Rehearsal rehearsal) {
        this.relay = relay;
        this.rehearsal = rehearsal;
    }

    @Bean
    static MessageSource messageSource() {
        ResourceBundleMessageSource texts = new ResourceBundleMessageSource();
        texts.setBasenames(Texts.FILES.toArray(String[]::new));
        texts.setDefaultEncoding("UTF-8");
        texts.setFallbackToSystemLocale(false);
        return texts;
    }

    @ModelAttribute("rehearsing")
    boolean rehearsing() {
        return rehearsal.isRunning();
    }

    @ModelAttribute("show")
    Show show() {
        return new Show(relay.ledger().documents());
    }

    @ModelAttribute(Access.ME)
    @Nullable
    Object me(HttpServletRequest request) {
        return request.getAttribute(Access.ME);
    }

    @ExceptionHandler(Refusal.class)
    ModelAndView refused(Refusal refusal) {
        return error(
                HttpStatus.UNPROCESSABLE_CONTENT,
                SettingLabels.in(refusal.message().onPage()));
    }

    @ExceptionHandler(LedgerException.class)
    ModelAndView ledgerFailed(LedgerException failure) {
        LoggerFactory.getLogger(Pages.class).error("{}", failure.getMessage());
        return error(HttpStatus.SERVICE_UNAVAILABLE, Texts.of("error.ledger"));
    }

    @ExceptionHandler(ResponseStatusException.class)
    ModelAndView stated(ResponseStatusException stated) {
        return error(
                stated.getStatusCode(), stated.getStatusCode() == HttpStatus.FORBIDDEN ? stated.getReason() : null);
    }

    private static ModelAndView error(HttpStatusCode status, @Nullable String reason) {
        return new ModelAndView("error", status)
                .addObject("status", status.value())
                .addObject("reason", reason);
    }

    static Batch batch(Relay relay, String name) {
        return relay.ledger().batches().byName(name).orElseThrow(Pages::notFound);
    }

    /** Null for an empty parameter. */
    static @Nullable LocalDate day(@Nullable String given) {
        try {
            return given == null || given.isEmpty() ? null : LocalDate.parse(given);
        } catch (DateTimeParseException e) {
            throw new Refusal(Words.quote(String.valueOf(given)) + " is no date such as 2027-01-31", e);
        }
    }

    static void attach(HttpServletResponse response, String name, String type) {
        response.setContentType(type);
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment().filename(name).build().toString());
    }

    static Writer csv(HttpServletResponse response, String name) throws IOException {
        attach(response, name + ".csv", "text/csv;charset=UTF-8");
        return response.getWriter();
    }

    static SheetWriter sheet(HttpServletResponse response, String name) throws IOException {
        return new SheetWriter(csv(response, name), true);
    }

    static ResponseStatusException notFound() {
        return new ResponseStatusException(HttpStatus.NOT_FOUND);
    }

    static String redirectTo(Batch batch) {
        return "redirect:/batches/" + batch.name();
    }
}
