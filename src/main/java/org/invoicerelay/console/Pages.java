package org.invoicerelay.console;

import java.util.Map;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.support.Refusal;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;

/** What every page shares. */
@ControllerAdvice(annotations = Controller.class)
final class Pages {
    @ModelAttribute("show")
    Show show() {
        return new Show();
    }

    @ExceptionHandler({Refusal.class, LedgerException.class})
    ModelAndView refused(RuntimeException refusal) {
        HttpStatus status =
                refusal instanceof Refusal ? HttpStatus.UNPROCESSABLE_CONTENT : HttpStatus.SERVICE_UNAVAILABLE;
        return new ModelAndView(
                "error", Map.of("status", status.value(), "reason", String.valueOf(refusal.getMessage())), status);
    }

    static ResponseStatusException notFound() {
        return new ResponseStatusException(HttpStatus.NOT_FOUND);
    }

    static String redirectTo(Batch batch) {
        return "redirect:/batches/" + batch.name();
    }
}
