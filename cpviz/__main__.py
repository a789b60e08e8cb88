from cpviz.cli import main

main()
