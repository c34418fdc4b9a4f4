from hxdesign.cli import main

main()
