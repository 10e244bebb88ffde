from critload.cli import main

main()
