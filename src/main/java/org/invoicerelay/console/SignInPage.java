package org.invoicerelay.console;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
final class SignInPage {
    @GetMapping("/login")
    String show() {
        return "login";
    }
}
