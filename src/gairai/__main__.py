from gairai._cli import main

main()
