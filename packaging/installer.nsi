; Installs for one user, without administrator rights. wrap.py gives the values in capitals.
Target ${TARGET}
Name "${NAME}"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
SetCompressorDictSize 32
BrandingText "${NAME} ${VERSION}"

; The uninstaller exists only inside the installer, so it is signed on its way in.
; "call" keeps Windows' shell from dropping the first and last quotation marks.
!ifdef SIGNING
    !ifdef NSIS_WIN32_MAKENSIS
        !uninstfinalize 'call "${PYTHON}" "${SIGNING}" "%1"' = 0
    !else
        !uninstfinalize '"${PYTHON}" "${SIGNING}" "%1"' = 0
    !endif
!endif

!define PLANNER "$INSTDIR\tdvrp-planner.exe"
; Windows 10, version 1809: the oldest on which Qt 6 runs.
!define OLDEST_BUILD 17763
!define CLASSES "Software\Classes"
!define FILE_TYPE "tdvrp.day"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\tdvrp"

InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${LISTING}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs the planner for you alone, and needs no administrator rights.$\n$\n\
If it is installed already, it is replaced. Your days and settings are kept."
!define MUI_FINISHPAGE_RUN "${PLANNER}"
!define MUI_FINISHPAGE_RUN_TEXT "&Open the planner"
; The page's second box is meant for a read-me file.
!define MUI_FINISHPAGE_SHOWREADME
!define MUI_FINISHPAGE_SHOWREADME_TEXT "Put its icon on the &desktop, to drop sheets on"
!define MUI_FINISHPAGE_SHOWREADME_FUNCTION AddDesktopIcon
!define MUI_UNCONFIRMPAGE_TEXT_TOP "The planner will be removed. Your days, settings and prepared maps are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be opened for writing. Replacing its files would leave it half removed.
!macro RequireClosed PROGRAM
    ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${ExitDo}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "${NAME} is running. Close it, then retry." /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

; Only _internal goes whole, so that whatever the user saved in this folder stays.
!macro RemoveLibraries
    !insertmacro RequireClosed tdvrp-planner.exe
    !insertmacro RequireClosed tdvrp.exe
    ${If} ${FileExists} "$INSTDIR\_internal\tdvrp\*.*"
        RMDir /r "$INSTDIR\_internal"
    ${EndIf}
!macroend

; Unless another program has taken it over.
!macro ForgetSuffix SUFFIX
    ReadRegStr $0 HKCU "${CLASSES}\${SUFFIX}" ""
    ${If} $0 == "${FILE_TYPE}"
        DeleteRegKey HKCU "${CLASSES}\${SUFFIX}"
    ${EndIf}
!macroend

!macro RefreshFileIcons
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
    ${OrIfNot} ${AtLeastBuild} ${OLDEST_BUILD}
    ${OrIfNot} ${RunningX64}
        MessageBox MB_ICONSTOP "${NAME} needs 64-bit Windows 10, version 1809, or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Function AddDesktopIcon
    CreateShortcut "$DESKTOP\${NAME}.lnk" "${PLANNER}"
FunctionEnd

Section
    !insertmacro RemoveLibraries
    SetOutPath "$INSTDIR"
    File /r "${FILES}"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${PLANNER}"

    WriteRegStr HKCU "${CLASSES}\.tdvrp" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\.tdvrpw" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "Pickup plans"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" '"${PLANNER}",0'
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"${PLANNER}" "%1"'
    !insertmacro RefreshFileIcons

    WriteRegStr HKCU "${LISTING}" DisplayName "${NAME}"
    WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${LISTING}" DisplayIcon "${PLANNER}"
    WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${LISTING}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${LISTING}" NoModify 1
    WriteRegDWORD HKCU "${LISTING}" NoRepair 1

    ; If this fails, the first launch compiles instead.
    DetailPrint "Tuning the planner to this computer, which can take a minute."
    SetDetailsPrint none
    ExecWait '"${PLANNER}" --compile-kernels all' $0
    SetDetailsPrint both
SectionEnd

Section Uninstall
    !insertmacro RemoveLibraries
    Delete "${PLANNER}"
    Delete "$INSTDIR\tdvrp.exe"
    Delete "$INSTDIR\LICENSE.txt"
    Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
    !include "${SAMPLE_REMOVAL}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR\samples"
    RMDir "$INSTDIR"
    RMDir /r "$LOCALAPPDATA\tdvrp\Cache\kernels"
    Delete "$SMPROGRAMS\${NAME}.lnk"
    Delete "$DESKTOP\${NAME}.lnk"

    !insertmacro ForgetSuffix ".tdvrp"
    !insertmacro ForgetSuffix ".tdvrpw"
    DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
    DeleteRegKey HKCU "${LISTING}"
    !insertmacro RefreshFileIcons
SectionEnd
