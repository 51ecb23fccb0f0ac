#pragma once

#include <string_view>

namespace krun {

// TeX does the wrapping: each box is set once at its natural width, and as a paragraph if that is too wide.
constexpr std::string_view kLatexPreamble =
    R"tex(% Written by krun export latex. The macros that start with \k give the look.
\documentclass[a4paper,10pt]{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2cm]{geometry}
\usepackage{lmodern,amssymb,graphicx,tikz}
\usetikzlibrary{decorations.pathmorphing}
\raggedbottom
\setlength{\parindent}{0pt}
\AtBeginDocument{\raggedright\frenchspacing\lineskip=3pt\lineskiplimit=2pt}
\definecolor{kfaint}{gray}{0.38}
\definecolor{kaccent}{RGB}{11,92,196}

% Words
\newcommand{\kterminal}[1]{\texttt{#1}}
\newcommand{\kvariable}[1]{\textit{#1}}
\newcommand{\ksort}[1]{\textit{#1}}
\newcommand{\kkeyword}[1]{\textcolor{kaccent}{\small\textsf{#1}}}
\newcommand{\knote}[1]{\textcolor{kfaint}{\footnotesize\textsf{#1}}}
\newcommand{\klink}[2]{#2 \knote{(#1)}}
\newcommand{\kmissing}[1]{\kseam\knote{[U+#1]}\kseam}
\newcommand{\kchar}[2]{\ifcsname u8:\detokenize{#1}\endcsname#1\else\kmissing{#2}\fi}
\newcommand{\kseam}{\leavevmode\penalty3000\relax}
\newcommand{\ksplit}{\leavevmode\penalty8000\relax}
\newcommand{\kline}{\leavevmode\unskip\hfill\break}

% Boxes
\newsavebox{\kcontent}\newsavebox{\kother}
\newlength{\kwidth}\newlength{\ktop}\newlength{\kbottom}
\newcommand{\kwrap}[2]{%
  \sbox#1{\everypar{}\ignorespaces#2\unskip}%
  \ifdim\wd#1>\linewidth
    \setbox#1\vtop{\hsize\linewidth\parshape0 \hangindent0pt \everypar{}\raggedright\noindent\unhbox#1\par}%
  \fi}
\newcommand{\kfit}[1]{{\kwrap\kcontent{#1}\box\kcontent}}
\newcommand{\kshrink}[2]{{\sbox\kother{#2}\ifdim\wd\kother>#1\relax\resizebox{#1}{!}{\box\kother}\else\box\kother\fi}}
% What is too tall for a page is made smaller.
\newcommand{\kplace}[1]{\leavevmode{\sbox\kother{#1}%
  \ifdim\dimexpr\ht\kother+\dp\kother>0.85\textheight \resizebox*{!}{0.85\textheight}{\box\kother}\else\box\kother\fi}}
\newcommand{\krewrite}[2]{\kplace{%
  \kwrap\kcontent{\strut#1\unskip\strut}\kwrap\kother{\strut#2\unskip\strut}%
  \setlength{\kwidth}{\ifdim\wd\kcontent>\wd\kother\wd\kcontent\else\wd\kother\fi}%
  \vtop{\offinterlineskip\hbox to\kwidth{\hss\box\kcontent\hss}\kern1pt\hrule\kern1.5pt
    \hbox to\kwidth{\hss\box\kother\hss}}}}
\tikzset{ktear/.style={decoration={zigzag,segment length=4pt,amplitude=1.3pt}}}
\def\kroundright{[rounded corners=5pt] -- (\kwidth,\ktop) -- (\kwidth,-\kbottom) [sharp corners]}
\def\kroundleft{[rounded corners=5pt] -- (0,-\kbottom) -- (0,\ktop) [sharp corners]}
\def\ktornright{-- (\kwidth,\ktop) decorate[ktear]{-- (\kwidth,-\kbottom)}}
\def\ktornleft{-- (0,-\kbottom) decorate[ktear]{-- (0,\ktop)}}
% Colour, left side, right side, name, content.
\newcommand{\kcell}[5]{\kplace{%
  \addtolength{\linewidth}{-15pt}\kwrap\kcontent{\strut#5\unskip\strut}%
  \definecolor{kcell}{RGB}{#1}%
  \sbox\kother{\kshrink{\dimexpr\linewidth-6pt}{\color{kcell!45!black}\scriptsize\sffamily\vphantom{ly}#4}}%
  \setlength{\kwidth}{\dimexpr\ifdim\wd\kcontent>\dimexpr\wd\kother+6pt\relax\wd\kcontent\else\wd\kother+6pt\fi+12pt}%
  \setlength{\ktop}{\dimexpr\ht\kcontent+3pt}\setlength{\kbottom}{\dimexpr\dp\kcontent+3pt}%
  \edef\koutline{\unexpanded\expandafter\expandafter\expandafter{\csname k#3right\endcsname}
    -- (0.5\kwidth,-\kbottom) \unexpanded\expandafter\expandafter\expandafter{\csname k#2left\endcsname}}%
  \begin{tikzpicture}[baseline=0pt,inner sep=0pt,outer sep=0pt,draw=kcell!80!black,line join=round]
    \useasboundingbox (-1.5pt,-\kbottom) rectangle (\kwidth+1.5pt,\ktop+9pt);
    \draw[fill=kcell!14] (0.5\kwidth,\ktop) \koutline -- cycle;
    \node[anchor=south west,draw,fill=kcell!30,rounded corners=2pt,inner xsep=3pt,inner ysep=1.2pt]
      at (6pt,\ktop-1pt) {\box\kother};
    \node[anchor=base] at (0.5\kwidth,0) {\box\kcontent};
  \end{tikzpicture}}}

% Sentences
\newlength{\kgutter}\setlength{\kgutter}{62pt}
\newlength{\ksortwidth}\setlength{\ksortwidth}{56pt}
\newcommand{\kbar}{\hrule height0.3pt}
\newcommand{\kgap}[1]{\par\penalty0 \addvspace{#1}}
\newcommand{\ktitle}[1]{\section*{\huge#1}}
\newcommand{\kmodule}[1]{\par\penalty-300\addvspace{14pt}\kbar\nobreak\ksentence{module}{\textbf{\textsf{#1}}}{}\nobreak}
\newcommand{\kendmodule}{\par\nobreak\ksentence{endmodule}{}{}}
\newcommand{\knotes}[1]{\if\relax\detokenize{#1}\relax\else\unskip\hfill\penalty100\hbox{}\nobreak\hfill\quad\knote{#1}\fi}
\newcommand{\khang}[3]{{\advance\leftskip#1\advance\linewidth-#1\noindent\llap{\makebox[#1][l]{#2}}#3\par}}
\newcommand{\ksentence}[3]{\par\addvspace{7pt}\khang\kgutter{\kkeyword{#1}}{#2\knotes{#3}}}
\newcommand{\kcondition}[1]{\hskip1.5em\kkeyword{requires}~#1}
\newcommand{\kgrammar}{\par\addvspace{7pt}}
\newcommand{\kalternative}[5]{{\setlength{\kwidth}{\dimexpr\kgutter+\ksortwidth+22pt}%
  \khang\kwidth{\makebox[\kgutter][l]{\kkeyword{#1}}\kshrink\ksortwidth{#2}\hfill#3\enspace}{#4\knotes{#5}}}}
\newcommand{\kcomment}[1]{\par\penalty-100\addvspace{9pt}\khang\kgutter{}{\textcolor{kfaint}{#1}}\nobreak}

% Prose
\newcommand{\kmarker}{}
\newcommand{\kparagraph}{\par\addvspace{6pt}\noindent\kmarker\gdef\kmarker{}}
\newcommand{\kitem}[1]{\kenditem\gdef\kmarker{\llap{#1\enspace}}}
\newcommand{\kenditem}{\ifx\kmarker\empty\else\kparagraph\par\fi}
\gdef\kmarker{}
\newenvironment{kindent}{\par\advance\leftskip18pt\advance\linewidth-18pt\relax}{\par}
\newenvironment{kcode}{\kenditem\par\addvspace{6pt}\advance\leftskip12pt\small\ttfamily\obeyspaces}{\par}
\newcommand{\kcodeline}[1]{\noindent\hangindent24pt\strut#1\par}
\newcommand{\kseparator}{\par\addvspace{6pt}\kbar}
\newenvironment{ktable}[1]{\kenditem\kseparator\setlength{\kwidth}{\dimexpr(\linewidth-1pt)/\ifnum#1>5 5\else#1\fi}}{\kbar}
\newcommand{\krow}[1]{\vskip2pt\noindent#1\par\vskip2pt}
\newcommand{\kfield}[1]{\parbox[t]{\dimexpr\kwidth-6pt}{\raggedright\strut#1\strut}\kern6pt\penalty0 }

)tex";

}  // namespace krun
