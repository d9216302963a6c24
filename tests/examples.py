"""Examples 8.1 to 8.20 of Gruntz's thesis (ETH Zürich, 1996), with their limits at +∞."""

GRUNTZ = [
    ("exp(x)*(exp(1/x-exp(-x))-exp(1/x))", "-1"),
    ("exp(x)*(exp(1/x+exp(-x)+exp(-x^2))-exp(1/x-exp(-exp(x))))", "1"),
    ("exp(exp(x-exp(-x))/(1-1/x))-exp(exp(x))", "oo"),
    ("exp(exp(exp(x)/(1-1/x)))-exp(exp(exp(x)/(1-1/x-log(x)^(-log(x)))))", "-oo"),
    ("exp(exp(exp(x+exp(-x))))/exp(exp(exp(x)))", "oo"),
    ("exp(exp(exp(x)))/exp(exp(exp(x-exp(-exp(x)))))", "oo"),
    ("exp(exp(exp(x)))/exp(exp(exp(x-exp(-exp(exp(x))))))", "1"),
    ("exp(exp(x))/exp(exp(x-exp(-exp(exp(x)))))", "1"),
    (
        (
            "log(x)^2*exp(sqrt(log(x))*log(log(x))^2"
            "*exp(sqrt(log(log(x)))*log(log(log(x)))^3))/sqrt(x)"
        ),
        "0",
    ),
    ("x*log(x)*log(x*exp(x)-x^2)^2/log(log(x^2+2*exp(exp(3*x^3*log(x)))))", "1/3"),
    ("(exp(x*exp(-x)/(exp(-x)+exp(-2*x^2/(x+1))))-exp(x))/x", "-exp(2)"),
    ("(3^x+5^x)^(1/x)", "5"),
    ("x/log(x^(log(x^(log(2)/log(x)))))", "oo"),
    ("exp(exp(2*log(x^5+x)*log(log(x))))/exp(exp(10*log(x)*log(log(x))))", "oo"),
    (
        (
            "exp(exp(5*x^(-5/7)/2+21*x^(6/11)/8+2*x^(-8)+54*x^(49/45)/17))^8"
            "/log(log(-log(4*x^(-5/14)/3)))^(7/6)"
        ),
        "oo",
    ),
    ("(exp(4*x*exp(-x)/(1/exp(x)+1/exp(2*x^2/(x+1))))-exp(x))/exp(x)^4", "1"),
    ("exp(x*exp(-x)/(exp(-x)+exp(-2*x^2/(x+1))))/exp(x)", "1"),
    (
        (
            "exp(exp(-x/(1+exp(-x))))*exp(-x/(1+exp(-x/(1+exp(-x)))))"
            "*exp(exp(-x+exp(-x/(1+exp(-x)))))/exp(-x/(1+exp(-x)))^2-exp(x)+x"
        ),
        "2",
    ),
    ("log(x)*(log(log(x)+log(log(x)))-log(log(x)))/log(log(x)+log(log(log(x))))", "1"),
    ("exp(log(log(x+exp(log(x)*log(log(x)))))/log(log(log(exp(x)+x+log(x)))))", "E"),
]
