* The names that the missing file may define are not reported.
        JSR Print
        Greet
        MOVEQ #300,D0                   ;! out of range
        INCLUDE io.s                    ;! cannot find the file io.s
