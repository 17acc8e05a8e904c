package com.example.erpbridge;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class ErpBridge {
    public static void main(String[] arguments) {
        SpringApplication.run(ErpBridge.class, arguments);
    }
}
