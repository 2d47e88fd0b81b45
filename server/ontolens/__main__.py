from ontolens.cli import main

main(prog_name="ontolens")
