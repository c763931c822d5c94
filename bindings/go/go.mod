module fairchore

go 1.19
